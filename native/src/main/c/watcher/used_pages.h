/* Notes the pages that a process has begun to use, in the large blocks that it still holds. */
#pragma once
#include "member.h"

struct slot_look {
  struct member *member;
  size_t slot;
};

/* A slot is emptied before its block is freed, so what was seen until now was this block's. */
static bool is_still_held(const struct member *member, size_t slot) {
  struct large_block now;
  return read_at(member->pages.memory_fd, &now, sizeof now, slot_address(member, slot)) &&
         now.address == member->slots[slot].address && now.name == member->slots[slot].name;
}

static void note_new_pages(struct page_search *search, uint64_t first_page, uint64_t pages) {
  struct slot_look *look = search->context;
  struct member *member = look->member;
  struct known_pages *known = &member->known[look->slot];
  if (!is_still_held(member, look->slot)) return;
  for (uint64_t page = first_page; page < first_page + pages; page++) known->bits[page / 8] |= 1 << page % 8;
  known->unknown_pages -= pages;
  uint64_t since_ns = MAX(member->header->looked_ns, search->block->born_ns);
  add_note(member, PAGES_NOTE, (uint64_t[]){since_ns, search->block->name, first_page, pages}, 4);
}

static void begin_knowing(struct known_pages *known, const struct large_block *block) {
  struct page_range pages = pages_within(block->address, block->address + block->size);
  free(known->bits);
  uint8_t *bits = calloc(block->size / getpagesize() / 8 + 2, 1);
  *known = (struct known_pages){block->name, block->size,
                                bits && pages.end > pages.first ? pages.end - pages.first : 0, bits};
}

static void look_at_blocks(struct member *member) {
  uint64_t began_ns = member_time_ns(member);
  if (!read_table(member)) return;
  for (size_t slot = 0; slot < member->slot_count; slot++) {
    struct large_block *block = &member->slots[slot];
    struct known_pages *known = &member->known[slot];
    if (!holds_block(block, FOLLOWED)) continue;
    if (known->name != block->name || known->size != block->size) begin_knowing(known, block);
    if (!known->unknown_pages) continue;
    bool is_inherited = block->name < member->header->first_sequence;
    struct slot_look look = {member, slot};
    find_used_pages(
        &(struct page_search){&member->pages, block, is_inherited, known->bits, note_new_pages, &look});
  }
  STORE(member->header->looked_ns, began_ns);
}
