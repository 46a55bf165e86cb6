package org.gcref.concurrent.policy.marksweep;

import java.util.function.IntToLongFunction;
import org.gcref.concurrent.alloc.BlockAllocator;
import org.gcref.concurrent.util.SpinLock;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;

/**
 * The blocks that no mutator holds (section 3). After a cycle those with anything to free wait in their class's queue, and whoever needs a cell
 * sweeps the next. The next cycle sweeps the rest before it touches a mark (SWEPT-BEFORE-MARKING).
 */
public final class Sweeper {
    public static final int NONE = -1;

    /** A class's lists: those to be swept, those to allocate from, and those that are three quarters full. */
    private static final int UNSWEPT = 0;

    private static final int ROOMY = 1;
    private static final int CROWDED = 2;
    private static final int LISTS = 3;

    /** After this many crowded blocks in a row an allocation takes a fresh one, so that no allocation sweeps for long. */
    private static final int PATIENCE = 16;

    private final Machine machine;
    private final CellTable cells;
    private final SizeClasses classes;
    private final MarkBits marks;
    private final BlockAllocator free;
    private final SpinLock lock;
    private final Words heads;
    private final Words links;

    /** For each block, whether its unmarked objects have still to be freed. */
    private final Words stale;

    /** How many blocks have left their queue and are being swept. */
    private final Words inHand;

    public Sweeper(Machine machine, CellTable cells, MarkBits marks) {
        this.machine = machine;
        this.cells = cells;
        this.marks = marks;
        classes = cells.classes();
        int blocks = classes.pages().wholePages();
        free = new BlockAllocator(machine, blocks);
        lock = new SpinLock(machine, "sweep.lock");
        heads = machine.words("sweep.lists", LISTS * (classes.large() + 1));
        heads.fill(0, heads.length(), NONE);
        links = machine.words("block.link", blocks);
        stale = machine.words("block.unswept", blocks);
        inHand = machine.words("sweep.in-hand", 1);
    }

    /**
     * Queues the blocks that may have something to free. The world must be stopped, and no mutator may hold a block.
     *
     * @param full gives bits for 64 blocks at a time, set for those that have only marked cells and so need no sweep
     */
    public void queueAll(IntToLongFunction full) {
        heads.fill(0, heads.length(), NONE);
        for (int word = 0; word * Long.SIZE < links.length(); word++) {
            for (long rest = free.takenBits(word) & ~full.applyAsLong(word); rest != 0; rest &= rest - 1) {
                queue(word * Long.SIZE + Long.numberOfTrailingZeros(rest));
            }
        }
    }

    private void queue(int block) {
        int sizeClass = cells.classOf(block);
        if (sizeClass != CellTable.UNUSED) {
            stale.set(block, 1);
            push(sizeClass, UNSWEPT, block);
        }
    }

    /** A swept block with a free cell of a class, for the caller alone; {@link #NONE} if there is none. */
    public int blockFor(int sizeClass) {
        int block = take(sizeClass, ROOMY);
        for (int tries = 0; block == NONE && tries < PATIENCE; tries++) {
            int left = sweepOne(sizeClass);
            if (left <= 0) {
                break;
            }
            machine.announce("sweep.lazy");
            block = take(sizeClass, ROOMY);
        }
        block = block != NONE ? block : freshBlocks(sizeClass, 1);
        // Looking for a fresh one has swept everything.
        block = block != NONE ? block : take(sizeClass, ROOMY);
        return block != NONE ? block : take(sizeClass, CROWDED);
    }

    /** The first of a run of blocks for a large object; {@link #NONE} if there is none. */
    int blocksForLarge(int count) {
        // Dead large objects go first, many at a time: sweeping one reads a single mark.
        for (int tries = 0; tries < PATIENCE * PATIENCE && sweepOne(classes.large()) != NONE; tries++) {
            machine.announce("sweep.large");
        }
        return freshBlocks(classes.large(), count);
    }

    /** Takes free blocks, sweeping those of every class until there are enough together. */
    private int freshBlocks(int sizeClass, int count) {
        BlockAllocator.Run run = free.allocate(count, count);
        long enough = count;
        for (int other = 0; run.size() == 0 && other <= classes.large(); other++) {
            for (int freed = 0, left = 0; run.size() == 0 && left != NONE; ) {
                left = sweepOne(other);
                freed += left == 0 ? 1 : 0;
                // A search can cross the whole heap, so it waits until it has a chance, and each time for longer.
                if (freed >= enough || (left == NONE && freed > 0)) {
                    run = free.allocate(count, count);
                    freed = 0;
                    enough *= 2;
                }
            }
        }
        if (run.size() == 0) {
            return NONE;
        }
        cells.format(run.first(), sizeClass, count);
        return run.first();
    }

    /** Takes back a block that a mutator has not filled. */
    void giveBack(int sizeClass, int block) {
        lock.lock();
        push(sizeClass, ROOMY, block);
        lock.unlock();
    }

    /** Sweeps every block that is still queued, telling {@code swept} of each, and waits for those that others have. */
    public void finish(Runnable swept) {
        for (int sizeClass = 0; sizeClass <= classes.large(); sizeClass++) {
            while (sweepOne(sizeClass) != NONE) {
                swept.run();
            }
        }
        // An empty queue is not enough. Acquire: pairs with the release in sweepOne, after its reads of the marks.
        for (long held = inHand.getAcquire(0); held != 0; held = inHand.getAcquire(0)) {
            machine.announce("sweep.awaited");
            inHand.awaitChange(0, held);
        }
    }

    /**
     * Sweeps the next block of a class and files it. Returns how many objects it has left, or {@link #NONE} if none was
     * queued.
     */
    private int sweepOne(int sizeClass) {
        // Only a stop fills a queue, so one that is seen empty is empty.
        if (heads.getAcquire(LISTS * sizeClass + UNSWEPT) == NONE) {
            return NONE;
        }
        lock.lock();
        int block = (int) heads.get(LISTS * sizeClass + UNSWEPT);
        if (block != NONE) {
            inHand.getAndAdd(0, 1);
            // Release: whoever sees the queue empty also sees this block counted.
            heads.setRelease(LISTS * sizeClass + UNSWEPT, links.get(block));
        }
        lock.unlock();
        if (block == NONE) {
            return NONE;
        }
        int left = cells.sweep(block, marks);
        stale.set(block, 0);
        file(sizeClass, block, left);
        inHand.getAndAdd(0, -1);
        return left;
    }

    private void file(int sizeClass, int block, int objects) {
        if (objects == 0) {
            int length = cells.length(block);
            cells.format(block, CellTable.UNUSED, 0);
            free.free(new BlockAllocator.Run(block, block + length));
        } else if (sizeClass != classes.large() && objects < classes.cellsInBlock(sizeClass)) {
            // Section 5: a few more objects are not worth getting a page of old ones dirty for.
            boolean crowded = 4 * objects >= 3 * classes.cellsInBlock(sizeClass);
            machine.announce(crowded ? "sweep.crowded" : "sweep.roomy");
            lock.lock();
            push(sizeClass, crowded ? CROWDED : ROOMY, block);
            lock.unlock();
        }
    }

    private void push(int sizeClass, int list, int block) {
        links.set(block, heads.get(LISTS * sizeClass + list));
        heads.set(LISTS * sizeClass + list, block);
    }

    private int take(int sizeClass, int list) {
        lock.lock();
        int block = (int) heads.get(LISTS * sizeClass + list);
        if (block != NONE) {
            heads.set(LISTS * sizeClass + list, links.get(block));
        }
        lock.unlock();
        return block;
    }

    boolean peekUnswept(int block) {
        return stale.peek(block) != 0;
    }

    boolean peekFree(int block) {
        return !free.peekTaken(block);
    }
}
