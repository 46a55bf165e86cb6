package org.gcref.models.machine.explore;

import java.util.Arrays;

/**
 * Vector clocks, as arrays that are never changed once shared. Each thread has two entries: the last of its steps that
 * happens before the holder, and the last that is merely visible to it, as through a wake.
 */
final class Clocks {
    static final int[] NONE = {};

    private Clocks() {}

    static int get(int[] clock, int index) {
        return index < clock.length ? clock[index] : 0;
    }

    static int ordered(int[] clock, int thread) {
        return get(clock, 2 * thread);
    }

    static int visible(int[] clock, int thread) {
        return get(clock, 2 * thread + 1);
    }

    static int[] with(int[] clock, int index, int value) {
        int[] copy = Arrays.copyOf(clock, Math.max(clock.length, index + 1));
        copy[index] = value;
        return copy;
    }

    /** The clock after one more step of its own thread. */
    static int[] tick(int[] clock, int thread) {
        return at(clock, thread, ordered(clock, thread) + 1);
    }

    /** The clock at another time of its own thread. */
    static int[] at(int[] clock, int thread, int time) {
        int[] copy = with(clock, 2 * thread + 1, time);
        copy[2 * thread] = time;
        return copy;
    }

    static int[] join(int[] first, int[] second) {
        if (covers(first, second)) {
            return first;
        }
        if (first.length == 0) {
            return second;
        }
        int[] joined = Arrays.copyOf(first, Math.max(first.length, second.length));
        for (int index = 0; index < second.length; index++) {
            joined[index] = Math.max(joined[index], second[index]);
        }
        return joined;
    }

    private static boolean covers(int[] first, int[] second) {
        for (int index = 0; index < second.length; index++) {
            if (second[index] > get(first, index)) {
                return false;
            }
        }
        return true;
    }

    /** What a clock sees, without the ordering. */
    static int[] visibility(int[] clock) {
        int[] copy = clock.length == 0 ? clock : clock.clone();
        for (int index = 0; index < copy.length; index += 2) {
            copy[index] = 0;
        }
        return copy;
    }
}
