/* A library loaded with RTLD_DEEPBIND looks in glibc before it looks in this one. So the entries in
 * glibc's symbol table, in this process's private copy, are made to point at our functions. */
#pragma once
#include "state.h"

#include <link.h>

struct symbol_table {
  uintptr_t base;
  const ElfW(Phdr) * segments;
  int segment_count;
  ElfW(Sym) * symbols;
  const char *names;
  const uint32_t *gnu_hash;
};

static const ElfW(Phdr) * segment_holding(const struct symbol_table *glibc, const void *address) {
  for (const ElfW(Phdr) *segment = glibc->segments; segment < glibc->segments + glibc->segment_count;
       segment++)
    if (segment->p_type == PT_LOAD && (uintptr_t)address - glibc->base - segment->p_vaddr < segment->p_memsz)
      return segment;
  return NULL;
}

static int read_if_glibc(struct dl_phdr_info *library, size_t size, void *result) {
  (void)size;
  struct symbol_table found = {
      .base = library->dlpi_addr, .segments = library->dlpi_phdr, .segment_count = library->dlpi_phnum};
  if (!segment_holding(&found, (void *)real.malloc)) return false;
  for (int i = 0; i < found.segment_count; i++) {
    if (found.segments[i].p_type != PT_DYNAMIC) continue;
    for (ElfW(Dyn) *entry = (ElfW(Dyn) *)(found.base + found.segments[i].p_vaddr); entry->d_tag != DT_NULL;
         entry++) {
      /* The loader has added the base, except where the section is read-only. */
      void *address = (void *)(entry->d_un.d_ptr + (entry->d_un.d_ptr < found.base ? found.base : 0));
      if (entry->d_tag == DT_SYMTAB) found.symbols = address;
      if (entry->d_tag == DT_STRTAB) found.names = address;
      if (entry->d_tag == DT_GNU_HASH) found.gnu_hash = address;
    }
  }
  *(struct symbol_table *)result = found;
  return true;
}

static void set_symbol(const struct symbol_table *glibc, ElfW(Sym) * symbol, void *function) {
  const ElfW(Phdr) *segment = segment_holding(glibc, symbol);
  if (!segment) return;
  size_t page = getpagesize();
  void *start = (void *)((uintptr_t)&symbol->st_value & -page);
  int protection =
      PROT_READ | (segment->p_flags & PF_W ? PROT_WRITE : 0) | (segment->p_flags & PF_X ? PROT_EXEC : 0);
  if (mprotect(start, page, protection | PROT_WRITE)) return;
  symbol->st_value = (uintptr_t)function - glibc->base;
  mprotect(start, page, protection);
}

/* A GNU hash section is four numbers, a Bloom filter, buckets, and chains whose last link is odd. */
static void redirect(const struct symbol_table *glibc, const char *name, void *function) {
  if (!glibc->symbols || !glibc->names || !glibc->gnu_hash) return;
  uint32_t hash = 5381, bucket_count = glibc->gnu_hash[0], first_hashed = glibc->gnu_hash[1];
  const uint32_t *buckets =
      (const uint32_t *)((const ElfW(Addr) *)(glibc->gnu_hash + 4) + glibc->gnu_hash[2]);
  for (const char *letter = name; *letter; letter++) hash = hash * 33 + *letter;
  for (uint32_t index = buckets[hash % bucket_count]; index >= first_hashed; index++) {
    ElfW(Sym) *symbol = &glibc->symbols[index];
    if (!strcmp(glibc->names + symbol->st_name, name)) set_symbol(glibc, symbol, function);
    if (buckets[bucket_count + index - first_hashed] & 1) return;
  }
}
