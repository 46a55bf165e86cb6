package org.gcref.concurrent.policy.parallelcopy;

import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.policy.block.BlockDescriptors;
import org.gcref.concurrent.util.SpinLock;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/**
 * Allocates pinned objects of up to a block, in blocks that they share (PINNED-NEVER-MOVES). Such a block is never
 * copied, so like a large object it counts once. It is in the oldest generation from the start, so that the holes which
 * a full collection leaves in it can be filled with objects of its own age.
 *
 * <p>A hole is a filler (HEAP-WALKABLE), whose second word links it into the free list for its power of two.
 */
public final class PinnedSpace {
    private static final int SMALLEST_HOLE = 2;

    private final Machine machine;
    private final HeapMemory memory;
    private final BlockDescriptors blocks;
    private final int oldestSpace;
    private final SpinLock lock;
    private final Words heads;

    PinnedSpace(Machine machine, HeapMemory memory, BlockDescriptors blocks, int oldestSpace) {
        this.machine = machine;
        this.memory = memory;
        this.blocks = blocks;
        this.oldestSpace = oldestSpace;
        lock = new SpinLock(machine, "pinned.lock");
        heads = machine.words("pinned.holes", listFor(blocks.blockWords()) + 1);
    }

    private static int listFor(int words) {
        return Integer.numberOfTrailingZeros(Integer.highestOneBit(words));
    }

    /** Whether a pinned object of this size belongs here. A larger one has a group of blocks to itself. */
    public boolean admits(int words) {
        return words <= blocks.blockWords();
    }

    /** Takes words from a hole. Returns null if the first of each list is too small. */
    public @Address int take(int words) {
        @Address int object = Addresses.NULL;
        lock.lock();
        for (int list = listFor(words); list < heads.length() && object == Addresses.NULL; list++) {
            @Address int hole = heads.getPointer(list);
            int size = hole == Addresses.NULL ? 0 : Header.extent(memory.get(hole));
            if (size >= words) {
                machine.announce("pinned.shared");
                heads.set(list, memory.getPointer(Addresses.plus(hole, 1)));
                addHole(Addresses.plus(hole, words), Addresses.plus(hole, size));
                object = hole;
            }
        }
        lock.unlock();
        return object;
    }

    /** Makes a block that the caller has just taken one of these, and returns its first so many words. */
    public @Address int open(int block, int words) {
        @Address int object = blocks.start(block);
        blocks.setState(block, BlockDescriptors.state(oldestSpace, false));
        blocks.setTop(block, blocks.start(block + 1));
        blocks.pinForLife(block);
        // The lock publishes the descriptor to whoever takes the rest.
        lock.lock();
        addHole(Addresses.plus(object, words), blocks.start(block + 1));
        lock.unlock();
        return object;
    }

    /** Offers free words, if there are any. The caller has the lock, or has stopped the world. */
    void addHole(@Address int start, @Address int end) {
        int size = end - start;
        if (size > 0) {
            memory.set(start, Header.filler(size));
        }
        if (size >= SMALLEST_HOLE) {
            memory.setPointer(Addresses.plus(start, 1), heads.getPointer(listFor(size)));
            heads.set(listFor(size), start);
        }
    }

    /** A full collection begins. Its sweep finds the holes again. */
    void forgetHoles() {
        heads.fill(0, heads.length(), Addresses.NULL);
    }
}
