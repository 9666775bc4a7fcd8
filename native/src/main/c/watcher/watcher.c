/* watcher NAME FILE: watches the processes that record to FILE and know it by NAME. */
#include "watch.h"

#include "../common/url_decode.h"

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  decode(argv[2]);
  int listener = listen_as(argv[1]);
  if (listener < 0 || chdir("/")) return 1;
  watch(listener, argv[2]);
}
