/* paraseq: q = 4, length = 8, values = iq
   One member after another, row by row, as I and Q in turn. */
#ifndef table4_TABLE_H
#define table4_TABLE_H
#include <stdint.h>

static const int16_t table4_table[4][16] = {
  {
    32767, 0, 0, 32767, 32767, 0, 0, -32767, 0, -32767, 32767, 0, 0, 32767, 32767, 0,
  },
  {
    32767, 0, 0, 32767, 32767, 0, 0, -32767, 0, 32767, -32767, 0, 0, -32767, -32767, 0,
  },
  {
    32767, 0, 0, -32767, 32767, 0, 0, 32767, 0, -32767, -32767, 0, 0, 32767, -32767, 0,
  },
  {
    32767, 0, 0, -32767, 32767, 0, 0, 32767, 0, 32767, 32767, 0, 0, -32767, 32767, 0,
  },
};

#endif
