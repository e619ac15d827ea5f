/* paraseq: q = 4, length = 8, values = phases
   One member after another, row by row, as phases. */
#ifndef table4_TABLE_H
#define table4_TABLE_H
#include <stdint.h>

static const uint8_t table4_table[4][8] = {
  {
    0, 1, 0, 3, 3, 0, 1, 0,
  },
  {
    0, 1, 0, 3, 1, 2, 3, 2,
  },
  {
    0, 3, 0, 1, 3, 2, 1, 2,
  },
  {
    0, 3, 0, 1, 1, 0, 3, 0,
  },
};

#endif
