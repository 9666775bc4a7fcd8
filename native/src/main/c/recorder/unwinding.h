/* Finds the return addresses on this thread's stack, from the tables that exceptions use, so that
 * a program needs no frame pointers. libgcc reads those tables. On x86-64 what it says about an address
 * is remembered, and a frame then costs a few loads. */
#pragma once
#include "code_places.h"

#include <unwind.h>

enum { MAX_FRAMES = 128 };

/* Innermost first, without this library's own frames. */
struct backtrace {
  int depth;
  uint32_t places[MAX_FRAMES];
};

/* Returns whether there is room for more. */
static FAST_PATH bool add_frame(struct backtrace *trace, const struct place *place) {
  if (!place->module->is_own) trace->places[trace->depth++] = place - code->places;
  return trace->depth < MAX_FRAMES;
}

struct slow_walk {
  struct log *log;
  struct backtrace *trace;
};

static _Unwind_Reason_Code on_frame(struct _Unwind_Context *frame, void *argument) {
  struct slow_walk *walk = argument;
  int is_interrupted = 0; /* By a signal: the address is then not that after a call. */
  uintptr_t address = _Unwind_GetIPInfo(frame, &is_interrupted);
  const struct place *place = address ? place_at(walk->log, address - !is_interrupted) : NULL;
  return place && add_frame(walk->trace, place) ? _URC_NO_REASON : _URC_END_OF_STACK;
}

static SLOW_PATH void walk_slowly(struct log *log, struct backtrace *trace) {
  trace->depth = 0;
  _Unwind_Backtrace(on_frame, &(struct slow_walk){log, trace});
}

#ifdef __x86_64__
/* libgcc's account of one frame. It has kept this layout for programs older than GCC 3. */
enum { FRAME_POINTER = 6, STACK_POINTER = 7, RETURN_ADDRESS = 16, REGISTERS = 18 };
enum { NOT_SAVED, SAVED_AT_OFFSET, FIRST_CODE_FOR_UNDEFINED = 6 };
struct frame_state {
  void *unused[2];
  long frame_offset, argument_bytes, saved_at[REGISTERS];
  unsigned short frame_register, return_register;
  char how_saved[REGISTERS];
};
struct frame_state *__frame_state_for(void *address, struct frame_state *state) __attribute__((weak));
/* Under a name of ours, since clang declares it with other types and gcc not at all. */
const void *find_frame_description(void *address, void *bases[3]) __asm__("_Unwind_Find_FDE");

static struct frame_rule rule_at(uintptr_t address) {
  void *bases[3];
  struct frame_state state[2] = {0}; /* The second is slack, should the layout ever grow. */
  if (!find_frame_description((void *)address, bases)) return (struct frame_rule){.base = OUTERMOST};
  if (!__frame_state_for || !__frame_state_for((void *)address, state)) return (struct frame_rule){.base = INTRICATE};
  if (state->how_saved[RETURN_ADDRESS] >= FIRST_CODE_FOR_UNDEFINED) return (struct frame_rule){.base = OUTERMOST};
  long pointer_at = state->saved_at[FRAME_POINTER];
  bool is_plain = state->return_register == RETURN_ADDRESS && state->how_saved[RETURN_ADDRESS] == SAVED_AT_OFFSET &&
                  state->saved_at[RETURN_ADDRESS] == -8 && state->how_saved[STACK_POINTER] == NOT_SAVED &&
                  state->how_saved[FRAME_POINTER] <= SAVED_AT_OFFSET && pointer_at == (int16_t)pointer_at &&
                  (state->frame_register == STACK_POINTER || state->frame_register == FRAME_POINTER) &&
                  state->frame_offset == (int32_t)state->frame_offset;
  if (!is_plain) return (struct frame_rule){.base = INTRICATE};
  return (struct frame_rule){state->frame_offset, pointer_at, state->frame_register == STACK_POINTER ? FROM_STACK_POINTER : FROM_FRAME_POINTER};
}

/* Starts at its own caller. Fails at a frame that only libgcc can step over, such as a signal's. */
static __attribute__((noinline)) bool walk_quickly(struct log *log, struct backtrace *trace) {
  char **own_frame = __builtin_frame_address(0);
  char *frame_pointer = own_frame[0], *stack_pointer = (char *)(own_frame + 2);
  trace->depth = 0;
  for (uintptr_t address; (address = ((uintptr_t *)stack_pointer)[-1]);) {
    const struct place *place = place_at(log, address - 1);
    if (!place || !add_frame(trace, place) || place->rule.base == OUTERMOST) break;
    char *frame = (place->rule.base == FROM_STACK_POINTER ? stack_pointer : frame_pointer) + place->rule.frame_offset;
    if (place->rule.base == INTRICATE || frame <= stack_pointer) return false;
    if (place->rule.frame_pointer_at) frame_pointer = *(char **)(frame + place->rule.frame_pointer_at);
    stack_pointer = frame;
  }
  return true;
}
#else
static struct frame_rule rule_at(uintptr_t address) { return (void)address, (struct frame_rule){.base = INTRICATE}; }

static bool walk_quickly(struct log *log, struct backtrace *trace) { return (void)log, (void)trace, false; }
#endif

static FAST_PATH void walk_stack(struct log *log, struct backtrace *trace) {
  if (!walk_quickly(log, trace)) walk_slowly(log, trace);
}
