/* Records a program's calls to glibc's malloc, and the memory that it really uses.
 *
 *   cc -std=gnu11 -O2 -shared -fPIC -pthread -static-libgcc -o recorder.so recorder.c -ldl
 *   ARENASIM_RECORD=$PWD/program.rec LD_PRELOAD=$PWD/recorder.so PROGRAM
 *
 * ARENASIM_RECORD_MILLISECONDS and ARENASIM_RECORD_BYTES end the recording early.
 * ARENASIM_RECORD_STACKS=1 keeps the call stack of each allocation.
 *
 * The library runs in the program, where it neither allocates nor starts a thread, which would change
 * the heap under study. The watcher, a process beside the program, does the measuring.
 */
#include "loading.h"
