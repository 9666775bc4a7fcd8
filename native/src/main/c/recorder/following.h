/* Follows large blocks from their allocation to their end, so that their used pages can be told. */
#pragma once
#include "../recording/pages.h"
#include "log.h"

enum {
  FEWEST_FOLLOWED_PAGES = 4,
  LARGE_BYTES = FEWEST_FOLLOWED_PAGES * 4096,
  CHUNK_IS_MAPPED = 2,
  CHUNK_FLAGS = 7
};

/* Following the blocks of one size class may take a hundredth of the time, after a first 10 ms. Readers
 * take a block that was passed over to be used like its peers. */
enum { TIME_PER_COST = 100 };
#define BURST_NS (10 * MILLISECOND * TIME_PER_COST)

static FAST_PATH size_t chunk_size_field(void *block) { return ((size_t *)block)[-1]; }

/* Whether the block may be in the table. */
static FAST_PATH bool is_large(void *block) {
  return chunk_size_field(block) & (CHUNK_IS_MAPPED | -(size_t)LARGE_BYTES);
}

static uint64_t *following_debt(uint64_t size) {
  return &process->following_debt_ns[63 - __builtin_clzll(size | 1)];
}

/* The cost is capped, so that neither a thread that lost its core nor one huge block uses all up. */
static void charge(uint64_t size, uint64_t start_ns) {
  uint64_t *debt_ns = following_debt(size), paid_ns = LOAD(*debt_ns), cost_ns = elapsed_ns() - start_ns;
  uint64_t most_ns = MIN(20 * MICROSECOND + size / 4, MILLISECOND / 2);
  STORE(*debt_ns, MAX(paid_ns, start_ns) + MIN(cost_ns, most_ns) * TIME_PER_COST);
}

static FAST_PATH size_t hash_of(uintptr_t address) { return address * UINT64_C(0x9e3779b97f4a7c15) >> 40; }

/* How many blocks in the table share each hash. Most large blocks that come fast are not in it. */
static uint32_t blocks_with_hash[1024];

static FAST_PATH uint32_t *blocks_like(uintptr_t address) {
  return &blocks_with_hash[hash_of(address) % LENGTH(blocks_with_hash)];
}

static struct large_block *window_of(uintptr_t address, uint32_t level) {
  size_t windows = (FIRST_LEVEL_SLOTS << level) / WINDOW_SLOTS;
  return table->slots + SLOTS_BELOW(level) + (hash_of(address) & (windows - 1)) * WINDOW_SLOTS;
}

static struct large_block *find_slot(uintptr_t address) {
  for (uint32_t level = LOAD(table->summary.levels); level--;) {
    struct large_block *window = window_of(address, level);
    for (int i = 0; i < WINDOW_SLOTS; i++)
      if (LOAD(window[i].address) == address) return &window[i];
  }
  return NULL;
}

static struct large_block *take_slot(uintptr_t address) {
  for (uint32_t level = 0; level < MAX_LEVELS; level++) {
    if (LOAD(table->summary.levels) == level) SWAP_IF(table->summary.levels, level, level + 1);
    struct large_block *window = window_of(address, level);
    for (int i = 0; i < WINDOW_SLOTS; i++)
      if (LOAD(window[i].address) == FREE_SLOT && SWAP_IF(window[i].address, FREE_SLOT, TAKEN_SLOT))
        return FETCH_ADD(*blocks_like(address), 1), &window[i];
  }
  return NULL;
}

static struct page_source own_pages(void) {
  return (struct page_source){kept_fd(&pagemap), -1, table->summary.rules};
}

/* Fills the pages that are resident and the process's own, so no page becomes resident. What malloc
 * returns has no defined contents. Returns whether it filled any. */
static bool fill_resident_pages(struct page_range rest) {
  struct page_source source = own_pages();
  size_t page = getpagesize();
  bool may_be_unwritten = source.pagemap_fd < 0 || !source.rules.tells_own_pages;
  bool is_filled = false;
  while (rest.first < rest.end) {
    struct page_range batch = first_batch(rest);
    uint8_t states[BATCH_PAGES];
    read_states(&source, batch, states);
    for (; rest.first < batch.end; rest.first++) {
      uint64_t *words = (uint64_t *)(rest.first * page);
      if (states[rest.first - batch.first] != OWN || (may_be_unwritten && classify(words, page) == ZEROS))
        continue;
      for (uint64_t *word = words, *end = words + page / sizeof *words; word < end; word += 2)
        word[0] = word[1] = PATTERN;
      is_filled = true;
    }
  }
  return is_filled;
}

/* What realloc's old block passes on: the bytes that must stay, and whether they hold our pattern. */
struct inheritance {
  uint64_t bytes;
  uint32_t flags;
};

static uint32_t begin_following(struct log *log, const struct call *call, uint64_t size,
                                struct inheritance old, bool is_mapped) {
  uintptr_t address = (uintptr_t)call->block;
  uint32_t flags = FOLLOWED | (old.flags & (FILLED | CLEARED));
  if (!is_mapped && call->kind == CALLOC) flags |= CLEARED;
  else if (!is_mapped && fill_resident_pages(pages_within(address + MIN(old.bytes, size), address + size)))
    flags |= FILLED;
  charge(size, call->end_ns);
  record(log, (struct call){.kind = FOLLOW, .start_ns = call->start_ns});
  return flags;
}

static __attribute__((noinline)) void add_block(struct log *log, const struct call *call, uint64_t size,
                                                struct inheritance old, bool may_follow) {
  bool is_mapped = chunk_size_field(call->block) & CHUNK_IS_MAPPED;
  bool is_followed = may_follow && !is_perturbed && !log->exit_record &&
                     size >= FEWEST_FOLLOWED_PAGES * blank_header.page_bytes &&
                     process->header->flags & WATCHED;
  struct large_block *slot = is_followed || is_mapped ? take_slot((uintptr_t)call->block) : NULL;
  if (!slot) return;
  int saved_errno = errno;
  slot->flags =
      (is_mapped ? MAPPED : 0) | (is_followed ? begin_following(log, call, size, old, is_mapped) : 0);
  slot->size = size;
  slot->born_ns = call->start_ns;
  slot->name = log->sequence;
  STORE(slot->address, (uintptr_t)call->block);
  errno = saved_errno;
}

/* Comes before the allocation's own record. */
static FAST_PATH void on_large_allocation(struct log *log, struct call call, struct inheritance old) {
  uint64_t size = call.kind == CALLOC ? call.argument * call.size : call.size;
  bool may_follow = LOAD(*following_debt(size)) <= call.start_ns + BURST_NS;
  if (may_follow || chunk_size_field(call.block) & CHUNK_IS_MAPPED)
    add_block(log, COPY_OF(call), size, old, may_follow);
}

static void note_used_pages(struct page_search *search, uint64_t first_page, uint64_t pages) {
  uint64_t since_ns = MAX(LOAD(process->header->looked_ns), search->block->born_ns);
  write_note(search->context, PAGES_NOTE, (uint64_t[]){since_ns, search->block->name, first_page, pages}, 4);
}

static __attribute__((noinline)) void take_last_look(struct log *log, const struct large_block *block) {
  int saved_errno = errno;
  uint64_t start_ns = elapsed_ns();
  struct page_source source = own_pages();
  bool is_inherited = block->name < blank_header.first_sequence;
  struct page_search search = {&source, block, is_inherited, NULL, note_used_pages, log};
  find_used_pages(&search);
  charge(block->size, start_ns);
  errno = saved_errno;
}

/* Until end_move, up to this many bytes of malloc's may be resident and in no slot. */
static void begin_move(uint64_t bytes) { FETCH_ADD(table->summary.moves_begun_bytes, bytes); }

static void end_move(uint64_t bytes) { FETCH_ADD(table->summary.moves_ended_bytes, bytes); }

/* Comes before the record of a free or a realloc. Returns the block's flags. */
static FAST_PATH uint32_t on_large_release(struct log *log, void *address, uint64_t moved_bytes) {
  struct large_block *slot = LOAD(*blocks_like((uintptr_t)address)) ? find_slot((uintptr_t)address) : NULL;
  uint32_t flags = slot ? slot->flags : 0;
  if (flags & FOLLOWED) take_last_look(log, slot);
  if (moved_bytes) begin_move(moved_bytes);
  if (!slot) return flags;
  STORE(slot->address, FREE_SLOT);
  FETCH_ADD(*blocks_like((uintptr_t)address), -1);
  return flags;
}
