/* The addresses and stacks seen so far. The tables only grow, and threads add to them without a
 * lock: two that race may both add an entry, and readers take those as one. */
#pragma once
#include "log.h"

#include <link.h>
#include <sys/stat.h>

enum { MAX_MODULES = 1 << 14, MAX_PLACES = 1 << 20, MAX_SITES = 1 << 22 };
enum { PLACE_BUCKET_BITS = 15, SITE_BUCKET_BITS = 18 };
#define HASH_FACTOR UINT64_C(0x9e3779b97f4a7c15)

/* A program or library as it is loaded. The first entry stands for code outside any. */
struct module {
  uintptr_t base, sample_address;
  uint64_t name_hash;
  bool is_ready, is_own, is_unloaded;
};

/* How to get from a frame to its caller's. */
struct frame_rule {
  int32_t frame_offset;
  int16_t frame_pointer_at; /* Zero if the function leaves that register alone. */
  enum __attribute__((packed)) { INTRICATE, OUTERMOST, FROM_STACK_POINTER, FROM_FRAME_POINTER } base;
};

struct place {
  uintptr_t address;
  const struct module *module;
  struct frame_rule rule;
  uint32_t next;
};

/* Zeroed in the child of a fork, whose file so describes its stacks afresh. NULL without stacks. */
static struct code_tables {
  uint32_t last_module, last_place;
  uint32_t place_buckets[1 << PLACE_BUCKET_BITS], site_buckets[1 << SITE_BUCKET_BITS];
  struct module modules[MAX_MODULES];
  struct place places[MAX_PLACES];
  struct site {
    uint64_t hash; /* Of all the places in its stack. */
    uint32_t next;
  } sites[MAX_SITES];
} *code;

static struct frame_rule rule_at(uintptr_t address);

/* The next free index of a table, or zero once it is full. */
static uint32_t take_index(uint32_t *last, uint32_t capacity) {
  uint32_t index = LOAD(*last) < capacity ? FETCH_ADD(*last, 1) + 1 : capacity;
  return index < capacity ? index : 0;
}

static void publish(uint32_t *bucket, uint32_t index, uint32_t *next) {
  do *next = LOAD(*bucket);
  while (!SWAP_IF(*bucket, *next, index));
}

struct loaded_file {
  uintptr_t address, base;
  const char *name; /* Empty for the program itself, and NULL if no file holds the address. */
};

#if __GLIBC_PREREQ(2, 35)
static struct loaded_file file_holding(uintptr_t address) {
  struct dl_find_object found;
  if (_dl_find_object((void *)address, &found)) return (struct loaded_file){0};
  return (struct loaded_file){address, found.dlfo_link_map->l_addr, found.dlfo_link_map->l_name};
}
#else
static int note_if_holding(struct dl_phdr_info *library, size_t size, void *result) {
  struct loaded_file *file = ((void)size, result);
  for (const ElfW(Phdr) *segment = library->dlpi_phdr; segment < library->dlpi_phdr + library->dlpi_phnum; segment++)
    if (segment->p_type == PT_LOAD && file->address - library->dlpi_addr - segment->p_vaddr < segment->p_memsz)
      return *file = (struct loaded_file){file->address, library->dlpi_addr, library->dlpi_name}, true;
  return false;
}

static struct loaded_file file_holding(uintptr_t address) {
  struct loaded_file file = {.address = address};
  dl_iterate_phdr(note_if_holding, &file);
  return file;
}
#endif

static uint64_t hash_of_name(const char *name) {
  uint64_t hash = 0;
  for (; *name; name++) hash = (hash ^ (uint8_t)*name) * HASH_FACTOR;
  return hash;
}

static bool is_module(const struct module *module, struct loaded_file file) {
  return file.name && module->base == file.base && module->name_hash == hash_of_name(file.name);
}

/* The file's size and time tell later whether it is still the one that ran. Its path follows in
 * words of eight bytes. */
static SLOW_PATH void note_module(struct log *log, uint32_t index, const char *name) {
  enum { PATH_AT = 3, PATH_BYTES = 1024 };
  uint64_t numbers[PATH_AT + PATH_BYTES / 8] = {index};
  char *path = (char *)(numbers + PATH_AT);
  int saved_errno = errno, fd = open_file(*name ? name : "/proc/self/exe", O_PATH);
  char link[32];
  struct stat file;
  snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
  if (syscall(SYS_readlinkat, AT_FDCWD, link, path, PATH_BYTES - 1) < 0) snprintf(path, PATH_BYTES, "%s", *name ? name : program_name());
  if (!fstat(fd, &file)) numbers[1] = file.st_size, numbers[2] = file.st_mtime;
  close_file(fd);
  write_note(log, MODULE_NOTE, numbers, PATH_AT + strlen(path) / 8 + 1);
  errno = saved_errno;
}

static const struct module *module_at(struct log *log, uintptr_t address) {
  struct loaded_file file = file_holding(address);
  if (!file.name) return code->modules;
  for (struct module *known = code->modules + MIN(LOAD(code->last_module), MAX_MODULES - 1); known > code->modules; known--)
    if (LOAD(known->is_ready) && !known->is_unloaded && is_module(known, file)) return known;
  uint32_t index = take_index(&code->last_module, MAX_MODULES);
  struct module *module = &code->modules[index];
  if (!index) return module;
  *module = (struct module){file.base, address, hash_of_name(file.name), .is_own = file.base == file_holding((uintptr_t)module_at).base};
  note_module(log, index, file.name);
  STORE(module->is_ready, true);
  return module;
}

/* After dlclose, another library's code may come to the same addresses. */
static void forget_unloaded_modules(void) {
  for (uint32_t index = 1; code && index <= MIN(LOAD(code->last_module), MAX_MODULES - 1); index++) {
    struct module *module = &code->modules[index];
    if (LOAD(module->is_ready) && !module->is_unloaded) module->is_unloaded = !is_module(module, file_holding(module->sample_address));
  }
}

static SLOW_PATH const struct place *add_place(struct log *log, uintptr_t address, uint32_t *bucket) {
  uint32_t index = take_index(&code->last_place, MAX_PLACES);
  if (!index) return NULL;
  struct place *place = &code->places[index];
  *place = (struct place){.address = address, .module = module_at(log, address), .rule = rule_at(address)};
  publish(bucket, index, &place->next);
  return place;
}

/* NULL once the table is full. */
static FAST_PATH const struct place *place_at(struct log *log, uintptr_t address) {
  uint32_t *bucket = &code->place_buckets[address * HASH_FACTOR >> (64 - PLACE_BUCKET_BITS)];
  for (uint32_t index = LOAD(*bucket); index; index = code->places[index].next) {
    const struct place *place = &code->places[index];
    if (place->address == address && !place->module->is_unloaded) return place;
  }
  return add_place(log, address, bucket);
}
