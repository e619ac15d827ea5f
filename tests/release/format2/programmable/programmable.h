/* The registers of programmable, for a little-endian CPU. programmable.md says how to load a code. */
#ifndef programmable_PARASEQ_REGISTERS_H
#define programmable_PARASEQ_REGISTERS_H

#include <stdint.h>

#define PROGRAMMABLE_Q 2
#define PROGRAMMABLE_SIZE 2
#define PROGRAMMABLE_MAX_STAGES 2

/* Byte offsets. */
#define PROGRAMMABLE_COMMIT 0x000u
#define PROGRAMMABLE_STAGES 0x004u
#define PROGRAMMABLE_CONSTANT 0x008u
#define PROGRAMMABLE_PERMUTATION 0x00cu
#define PROGRAMMABLE_LINEAR 0x010u
#define PROGRAMMABLE_MATRICES 0x014u
#define PROGRAMMABLE_END 0x020u

/* A read-only word after the configuration, and its values. */
#define PROGRAMMABLE_STATUS 0x020u
#define PROGRAMMABLE_STATUS_PLAYING 0u
#define PROGRAMMABLE_STATUS_WAITING 1u
#define PROGRAMMABLE_STATUS_WITHDRAWN 2u

typedef struct {
  uint32_t commit; /* write 1 to play the configuration; it reads 1 until that has begun */
  uint32_t stages; /* m, for a length of 2^m; at most 2 */
  uint32_t constant; /* added to every sample */
  uint8_t permutation[2]; /* entry k is the bit of t that bit k of y_0, y_1, ... reads */
  uint8_t after_permutation[2];
  uint8_t linear[2]; /* the coefficient of each digit of t */
  uint8_t after_linear[2];
  uint8_t matrices[3][2][2]; /* the phases H_k[a][b], with b changing fastest */
} programmable_registers;

/* Write a whole configuration to the core at `base`, and commit it. */
static inline void programmable_load(volatile uint32_t *base, const programmable_registers *configuration) {
  const uint8_t *bytes = (const uint8_t *)configuration;
  for (uint32_t at = PROGRAMMABLE_STAGES; at < PROGRAMMABLE_END; at += 4) {
    const uint8_t *b = bytes + at;
    base[at / 4] = b[0] | (uint32_t)b[1] << 8 | (uint32_t)b[2] << 16 | (uint32_t)b[3] << 24;
  }
  base[PROGRAMMABLE_COMMIT / 4] = 1;
}

#endif
