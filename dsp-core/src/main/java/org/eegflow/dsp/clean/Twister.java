package org.eegflow.dsp.clean;

/** MT19937 (Matsumoto and Nishimura 1998), giving the numbers of MATLAB's {@code rand}. */
final class Twister {
  private static final int SIZE = 624;

  private final int[] state = new int[SIZE];
  private int next;

  Twister(int seed) {
    state[0] = seed;
    for (int i = 1; i < SIZE; i++) {
      state[i] = 1812433253 * (state[i - 1] ^ (state[i - 1] >>> 30)) + i;
    }
  }

  /** 53 random bits, from 0 up to 1. */
  double nextDouble() {
    long high = Integer.toUnsignedLong(nextInt()) >> 5;
    return ((high << 26) + (nextInt() >>> 6)) * 0x1p-53;
  }

  private int nextInt() {
    int joined = (state[next] & 0x80000000) | (state[(next + 1) % SIZE] & 0x7fffffff);
    int value = state[(next + 397) % SIZE] ^ (joined >>> 1) ^ ((joined & 1) * 0x9908b0df);
    state[next] = value;
    next = (next + 1) % SIZE;
    value ^= value >>> 11;
    value ^= (value << 7) & 0x9d2c5680;
    value ^= (value << 15) & 0xefc60000;
    return value ^ (value >>> 18);
  }
}
