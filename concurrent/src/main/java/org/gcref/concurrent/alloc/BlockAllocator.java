package org.gcref.concurrent.alloc;

import org.gcref.concurrent.util.SpinLock;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;

/**
 * Hands out runs of blocks, lowest first. A bit for each block says that it is taken, so freed neighbours coalesce by
 * themselves, and there is no size field to overflow.
 */
public final class BlockAllocator {
    private static final int LOWEST_FREE = 0;
    private static final int TAKEN = 1;

    /**
     * No run of at least so many free blocks starts below this block. It saves crossing the same holes again and again.
     */
    private static final int NO_RUN_OF = 2;

    private static final int NO_RUN_BELOW = 3;

    private final int count;
    private final SpinLock lock;
    private final Words bits;
    private final Words state;

    /** The blocks from {@code first} up to {@code end}. */
    public record Run(int first, int end) {
        public static final Run EMPTY = new Run(0, 0);

        public int size() {
            return end - first;
        }
    }

    public BlockAllocator(Machine machine, int count) {
        this.count = count;
        lock = new SpinLock(machine, "allocator.lock");
        bits = machine.words("allocator.taken", (count + Long.SIZE - 1) / Long.SIZE);
        state = machine.words("allocator", 4);
    }

    /**
     * Takes the first run of at least {@code needed} free blocks, and up to {@code wanted} of them, so that a worker
     * comes here less often (section 5.5). The run is empty if there is none.
     */
    public Run allocate(int needed, int wanted) {
        lock.lock();
        state.set(LOWEST_FREE, find((int) state.get(LOWEST_FREE), count, false));
        Run run = search(needed, wanted);
        if (needed > 1) {
            state.set(NO_RUN_OF, needed);
            state.set(NO_RUN_BELOW, run.size() > 0 ? run.first() : count);
        }
        mark(run.first(), run.size(), true);
        lock.unlock();
        return run;
    }

    private Run search(int needed, int wanted) {
        long start = Math.max(state.get(LOWEST_FREE), needed >= state.get(NO_RUN_OF) ? state.get(NO_RUN_BELOW) : 0);
        for (int first = (int) start; first < count; ) {
            int end = find(first, (int) Math.min(count, (long) first + wanted), true);
            if (end - first >= needed) {
                return new Run(first, end);
            }
            first = find(end, count, false);
        }
        return Run.EMPTY;
    }

    /** The first block from {@code start} whose bit is as given, or {@code limit} if there is none before it. */
    private int find(int start, int limit, boolean taken) {
        for (int block = start; block < limit; block = (block | (Long.SIZE - 1)) + 1) {
            long word = bits.get(block / Long.SIZE);
            long matches = (taken ? word : ~word) >>> block;
            if (matches != 0) {
                return Math.min(limit, block + Long.numberOfTrailingZeros(matches));
            }
        }
        return limit;
    }

    public void free(Run run) {
        lock.lock();
        freeWhileAlone(run.first(), run.size());
        lock.unlock();
    }

    /** Frees blocks without the lock. No other thread may be using the allocator. */
    public void freeWhileAlone(int first, int blocks) {
        mark(first, blocks, false);
        state.set(LOWEST_FREE, Math.min(first, state.get(LOWEST_FREE)));
        state.set(NO_RUN_BELOW, Math.min(state.get(NO_RUN_BELOW), first - state.get(NO_RUN_OF) + 1));
    }

    /** Makes exactly the first {@code blocks} blocks taken. No other thread may be using the allocator. */
    public void resetWhileAlone(int blocks) {
        bits.fill(0, bits.length(), 0);
        state.set(TAKEN, 0);
        state.set(NO_RUN_BELOW, 0);
        state.set(LOWEST_FREE, blocks);
        mark(0, blocks, true);
    }

    private void mark(int first, int blocks, boolean taken) {
        for (int block = first; block < first + blocks; block++) {
            long word = bits.get(block / Long.SIZE);
            bits.set(block / Long.SIZE, taken ? word | 1L << block : word & ~(1L << block));
        }
        state.set(TAKEN, state.get(TAKEN) + (taken ? blocks : -blocks));
    }

    /** Whether this many free blocks lie together. No other thread may be using the allocator. */
    public boolean hasRun(int blocks) {
        return search(blocks, blocks).size() > 0;
    }

    /** Which of the 64 blocks from {@code 64 * word} are taken. No other thread may be using the allocator. */
    public long takenBits(int word) {
        return bits.get(word);
    }

    /** The number of free blocks. No other thread may be using the allocator. */
    public int free() {
        return count - (int) state.get(TAKEN);
    }

    public boolean peekTaken(int block) {
        return (bits.peek(block / Long.SIZE) >>> block & 1) != 0;
    }

    public long contention() {
        return lock.contention();
    }
}
