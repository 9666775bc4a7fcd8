/* Shared by the programs that the recorder's tests run. Odd sizes mark the calls of interest. */
#pragma once
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fcntl.h>
#include <malloc.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#pragma GCC optimize("O0")
#define SCENE(name) if (!strcmp(argv[1], #name)) return name();
enum { PAGE = 4096, MIB = 1 << 20 };

static char *get(size_t bytes) { return memset(malloc(bytes), 1, bytes); }

static int in_thread(void *(*body)(void *)) {
  pthread_t thread;
  return pthread_create(&thread, NULL, body, NULL) || pthread_join(thread, NULL);
}

static int wait_for_child(void) {
  int status;
  return wait(&status) < 0 || status;
}
