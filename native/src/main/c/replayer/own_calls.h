/* What a program does to its memory without malloc. */
#ifndef REPLAYER_OWN_CALLS_H
#define REPLAYER_OWN_CALLS_H
#include <errno.h>
#include <fcntl.h>
#include "heaps.h"
#include "script.h"

static const char *error_name(void) {
  return errno == ENOMEM ? "ENOMEM" : errno == EINVAL ? "EINVAL" : errno == EFAULT ? "EFAULT"
       : errno == EPERM ? "EPERM" : strerror(errno);
}

static size_t number(const char *text) { return strtoull(text, NULL, strstr(text, "0x") ? 16 : 10); }

static char *address(int i) {
  const char *text = call.arg[i], *sign = strpbrk(text, "+-");
  uintptr_t offset = sign ? number(sign) : 0;
  if (!strncmp(text, "null", 4)) return (char *)offset;
  if (!strncmp(text, "brk", 3)) return (char *)(brk_start + offset);
  return (char *)((strncmp(text, "0x", 2) ? (uintptr_t)pointers[id_in(text)] : number(text)) + offset);
}

static int protection(int i) {
  const char *letters = call.arg[i];
  return (strchr(letters, 'r') ? PROT_READ : 0) | (strchr(letters, 'w') ? PROT_WRITE : 0) |
         (strchr(letters, 'x') ? PROT_EXEC : 0);
}

static void print_result(long result) {
  if (result < 0) printf("%s %s\n", call.op, error_name());
  else printf("%s %ld\n", call.op, result);
}

/* A file of zeros that takes no room. */
static int blank_file(size_t size) {
  int file = memfd_create("blank", 0);
  if (file < 0 || ftruncate(file, (uint64_t)size >> 47 ? 0 : size)) fail("cannot make a file");
  return file;
}

static void run_mmap(size_t id) {
  const char *words = call.arg[4];
  int file = strstr(words, "file") ? blank_file(arg(2)) : -1;
  int flags = (strstr(words, "shared") ? MAP_SHARED : MAP_PRIVATE) | (file < 0 ? MAP_ANONYMOUS : 0) |
              (strstr(words, "fixed") ? MAP_FIXED : 0);
  char *hint = address(1), *p = mmap(hint, arg(2), protection(3), flags, file, 0);
  pointers[id] = p == MAP_FAILED ? NULL : p;
  if (p == MAP_FAILED) printf("%zu %s\n", id, error_name());
  else printf("%zu mapped %s\n", id, (uintptr_t)p / page == (uintptr_t)hint / page ? "there" : "anywhere");
  close(file);
}

static void run_sbrk(intptr_t increment) {
  /* What lies below brk_start only aligns it, and stands for the program's own data. */
  uintptr_t wanted = (uintptr_t)sbrk(0) + increment;
  char *old = sbrk(increment < 0 && wanted < brk_start ? 0 : increment);
  if (old == (char *)-1) print_result(-1);
  else printf("sbrk brk+0x%zx\n", (uintptr_t)old - brk_start);
}

static void run_access(volatile char *p, size_t size) {
  char value = call.arg[2][0] ? number(call.arg[2]) : 'A';
  for (size_t i = 0, writes = is("write"); i < size; i++) {
    if (writes) p[i] = value;
    else (void)p[i];
  }
  printf("%s ok\n", call.op);
}

static void run_transfer(char *buffer, size_t size) {
  int file = is("sysread") ? open("/dev/zero", O_RDONLY) : blank_file(0);
  print_result(is("sysread") ? read(file, buffer, size) : write(file, buffer, size));
  close(file);
}

/* Whether the call was one that the program makes on an address. */
static int run_own_call(void) {
  if (is("sbrk")) run_sbrk(arg(0));
  else if (is("mmap")) run_mmap(id_in(call.arg[0]));
  else if (is("munmap")) print_result(munmap(address(0), arg(1)));
  else if (is("mprotect")) print_result(mprotect(address(0), arg(1), protection(2)));
  else if (is("read") || is("write")) run_access(address(0), arg(1));
  else if (is("sysread") || is("syswrite")) run_transfer(address(0), arg(1));
  else if (is("free_at")) real.free(address(0));
  else return 0;
  return 1;
}

#endif
