/* Tells which pages of a block the program has used, from inside the process or from outside.
 *
 * A page that was not resident when the block was allocated, and now is, was used. One that was
 * resident has been filled, with zeros by calloc or with a pattern by us, and was used if it differs. */
#pragma once
#include "large_blocks.h"

#include <sys/uio.h>

#define PATTERN UINT64_C(0xa7e4a51ddeb10c5b)
#define ENTRY_PRESENT (UINT64_C(1) << 63)
#define ENTRY_SWAPPED (UINT64_C(1) << 62)
#define ENTRY_OWN (UINT64_C(1) << 56)

/* Batches are aligned as huge pages are. Buffers are smaller, since a coroutine has little stack. */
enum { BATCH_PAGES = 512, ENTRIES_AT_ONCE = 256, SAMPLE_WORDS = 256 };
enum page_state { ABSENT, SWAPPED, SHARED, OWN };
enum page_content { OTHER, ZEROS, UNTOUCHED_PATTERN };

struct page_source {
  int pagemap_fd; /* Inside the process, -1 makes do with mincore. */
  int memory_fd;  /* -1 inside the process. */
  struct page_rules rules;
};

/* Whole pages, by their numbers. */
struct page_range {
  uint64_t first, end;
};

static struct page_range pages_within(uintptr_t start, uintptr_t end) {
  size_t page = getpagesize();
  return (struct page_range){(start + page - 1) / page, end / page};
}

static struct page_range first_batch(struct page_range pages) {
  return (struct page_range){pages.first, MIN(pages.end, (pages.first | (BATCH_PAGES - 1)) + 1)};
}

/* Pages about which the kernel does not answer are absent. */
static void read_states(const struct page_source *source, struct page_range batch,
                        uint8_t states[BATCH_PAGES]) {
  size_t count = batch.end - batch.first, page = getpagesize();
  if (source->pagemap_fd < 0) {
    bool is_read = !syscall(SYS_mincore, batch.first * page, count * page, states);
    for (size_t i = 0; i < count; i++) states[i] = is_read && states[i] & 1 ? OWN : ABSENT;
    return;
  }
  uint64_t entries[ENTRIES_AT_ONCE];
  bool is_read = false;
  for (size_t i = 0; i < count; i++) {
    if (i % LENGTH(entries) == 0)
      is_read = read_at(source->pagemap_fd, entries, MIN(count - i, LENGTH(entries)) * sizeof *entries,
                        (batch.first + i) * sizeof *entries);
    uint64_t entry = is_read ? entries[i % LENGTH(entries)] : 0;
    bool is_own = entry & ENTRY_OWN || !source->rules.tells_own_pages;
    states[i] = entry & ENTRY_PRESENT ? (is_own ? OWN : SHARED) : entry & ENTRY_SWAPPED ? SWAPPED : ABSENT;
  }
}

static enum page_content classify(const uint64_t *words, size_t bytes) {
  if ((*words && *words != PATTERN) || memcmp(words, words + 1, bytes - sizeof *words)) return OTHER;
  return *words ? UNTOUCHED_PATTERN : ZEROS;
}

static bool copy_out(const struct page_source *source, uintptr_t address, void *into, size_t bytes) {
  if (source->memory_fd >= 0) return read_at(source->memory_fd, into, bytes, address);
  struct iovec local = {into, bytes}, remote = {(void *)address, bytes};
  return syscall(SYS_process_vm_readv, getpid(), &local, 1L, &remote, 1L, 0L) == (long)bytes;
}

/* A program may protect part of a mapped block and free it so, which only the kernel reads safely. */
static enum page_content read_content(const struct page_source *source, uint32_t flags,
                                      uint64_t page_number) {
  size_t page = getpagesize();
  uintptr_t start = page_number * page;
  if (source->memory_fd < 0 && !(flags & MAPPED)) return classify((uint64_t *)start, page);
  uint64_t words[SAMPLE_WORDS];
  enum page_content content = ZEROS;
  for (size_t at = 0; at < page && content != OTHER; at += sizeof words)
    content = copy_out(source, start + at, words, sizeof words) ? classify(words, sizeof words) : OTHER;
  return content;
}

/* `zeros_tell` says that the page may be resident without having been written. */
static bool is_used(const struct page_source *source, uint32_t flags, uint64_t page_number,
                    enum page_state state, bool zeros_tell) {
  if (state == ABSENT || (state == SHARED && !source->rules.has_forked)) return false;
  zeros_tell |= state == SHARED;
  if (state == SWAPPED || !(zeros_tell || flags & FILLED)) return true;
  enum page_content content = read_content(source, flags, page_number);
  return content == OTHER || (content == ZEROS && !zeros_tell);
}

/* One look at a block. Its pages count from the one in which it starts. */
struct page_search {
  const struct page_source *source;
  const struct large_block *block;
  bool is_inherited;    /* Only what the process has written since its fork is news. */
  const uint8_t *known; /* A bit for each page that an earlier look found used, or NULL. */
  void (*on_run)(struct page_search *search, uint64_t first_page, uint64_t pages);
  void *context;
};

static bool is_known(const struct page_search *search, uint64_t page_number) {
  uint64_t index = page_number - search->block->address / getpagesize();
  return search->known && search->known[index / 8] >> index % 8 & 1;
}

/* Whether the whole aligned range around the batch is resident, as a huge page would make it. */
static bool may_be_huge_page(const struct page_source *source, struct page_range batch,
                             const uint8_t *batch_states) {
  uint8_t states[BATCH_PAGES];
  if (!source->rules.has_huge_pages || *batch_states != OWN) return false;
  uint64_t first = batch.first & -(uint64_t)BATCH_PAGES;
  read_states(source, (struct page_range){first, first + BATCH_PAGES}, states);
  return *states == OWN && !memcmp(states, states + 1, BATCH_PAGES - 1);
}

/* Replaces each state with whether the page is newly found used. */
static void judge_batch(const struct page_search *search, struct page_range batch,
                        uint8_t states[BATCH_PAGES]) {
  size_t count = batch.end - batch.first, used = 0;
  uint32_t flags = search->block->flags;
  bool may_be_huge = !(flags & (FILLED | CLEARED)) && may_be_huge_page(search->source, batch, states);
  for (size_t i = 0; i < count; i++) {
    bool was_known = is_known(search, batch.first + i);
    bool is_news = !was_known && !(search->is_inherited && states[i] == SHARED);
    states[i] =
        is_news && is_used(search->source, flags, batch.first + i, states[i], may_be_huge || flags & CLEARED);
    used += was_known || states[i];
  }
  /* Something made a whole huge page resident, so the zeros in it are the program's. */
  if (may_be_huge && count == BATCH_PAGES && !used) memset(states, true, count);
}

/* Reports each run of used pages. */
static void find_used_pages(struct page_search *search) {
  const struct large_block *block = search->block;
  struct page_range rest = pages_within(block->address, block->address + block->size);
  uint64_t origin = block->address / getpagesize(), run_pages = 0;
  while (rest.first < rest.end) {
    struct page_range batch = first_batch(rest);
    uint8_t states[BATCH_PAGES];
    read_states(search->source, batch, states);
    judge_batch(search, batch, states);
    for (; rest.first < batch.end; rest.first++) {
      if (states[rest.first - batch.first]) {
        run_pages++;
      } else if (run_pages) {
        search->on_run(search, rest.first - run_pages - origin, run_pages);
        run_pages = 0;
      }
    }
  }
  if (run_pages) search->on_run(search, rest.end - run_pages - origin, run_pages);
}
