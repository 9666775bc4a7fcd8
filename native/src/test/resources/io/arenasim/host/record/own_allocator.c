/* A program whose malloc is not glibc's. */
#include <stddef.h>

static _Alignas(16) char pool[1 << 20];
static size_t used;

void *malloc(size_t size) { return pool + (used += (size + 15) & ~15ul) - ((size + 15) & ~15ul); }
void free(void *block) { (void)block; }
int main(void) { return 0; }
