package org.gcref.models.machine.explore;

/** 64-bit hashing. */
final class Digest {
    private Digest() {}

    static long mix(long digest, long value) {
        long z = Long.rotateLeft(digest, 23) * 0x9E37_79B9_7F4A_7C15L + value + 0x632B_E59B_D9B4_E019L;
        z = (z ^ (z >>> 30)) * 0xBF58_476D_1CE4_E5B9L;
        z = (z ^ (z >>> 27)) * 0x94D0_49BB_1331_11EBL;
        return z ^ (z >>> 31);
    }
}
