/* Arguments come URL-encoded, since Java passes on only what its locale can spell. */
#include <stdio.h>

static void decode(char *text) {
  char *out = text;
  for (; *text; text++, out++) {
    *out = *text == '+' ? ' ' : *text;
    if (*text == '%' && sscanf(text + 1, "%2hhx", (unsigned char *)out) == 1) text += 2;
  }
  *out = 0;
}
