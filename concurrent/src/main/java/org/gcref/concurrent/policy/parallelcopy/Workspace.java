package org.gcref.concurrent.policy.parallelcopy;

import java.util.Arrays;
import org.gcref.concurrent.alloc.BlockAllocator;
import org.gcref.concurrent.policy.block.BlockDescriptors;
import org.gcref.concurrent.policy.block.PendingBlockSet;
import org.gcref.concurrent.util.ImmutableList;
import org.gcref.spec.Addresses;
import org.gcref.spec.Invariant;
import org.gcref.spec.machine.ThreadOwned;
import org.gcref.spec.qual.Address;

/**
 * One worker's blocks during a collection: an allocation block for each space, and one scan block, which may be one of
 * them (section 3.4). The numbered comments are the transitions of the paper's Figure 3.
 */
@ThreadOwned
final class Workspace {
    private final ParallelContext context;
    private final BlockDescriptors blocks;
    private final RootTasks tasks;
    private final int worker;
    private final ImmutableList<PendingBlockSet> pendingSets;

    /** For each space, the allocation block with its pointers H and HL, and where its unscanned objects begin. */
    private final int[] block;

    private final @Address int[] free;
    private final @Address int[] limit;
    private final @Address int[] unscanned;

    /** For each space, the words copied so far, and the chain of blocks that are new to it. */
    private final long[] copied;

    private final int[] firstNew;
    private final int[] lastNew;
    private int scanBlock = BlockDescriptors.NONE;
    private int nextSpare;
    private int sparesEnd;
    private boolean duplicates;

    Workspace(ParallelContext context, RootTasks tasks, int worker) {
        this.context = context;
        this.tasks = tasks;
        this.worker = worker;
        blocks = context.blocks();
        pendingSets =
                tasks.balanced() ? context.pending() : context.privatePending().get(worker);
        int spaces = context.tuning().spaces();
        block = new int[spaces];
        firstNew = new int[spaces];
        lastNew = new int[spaces];
        Arrays.fill(block, BlockDescriptors.NONE);
        Arrays.fill(firstNew, BlockDescriptors.NONE);
        free = new @Address int[spaces];
        limit = new @Address int[spaces];
        unscanned = new @Address int[spaces];
        copied = new long[spaces];

        duplicates = tasks.duplicates();
    }

    void begin() {
        context.machine().own(this);
    }

    /** Whether immutable objects may be copied without a claim. */
    boolean duplicates() {
        return duplicates;
    }

    /** Where a copy of this size would go. The words are not taken until {@link #commit}. */
    @Address
    int reserve(int space, int size) {
        if (size > limit[space] - free[space]) {
            refill(space, size);
        }
        return free[space];
    }

    @Address
    int free(int space) {
        return free[space];
    }

    @Address
    int limit(int space) {
        return limit[space];
    }

    void commit(int space, @Address int end) {
        free[space] = end;
    }

    private void refill(int space, int size) {
        do {
            int full = block[space];
            if (full != BlockDescriptors.NONE) {
                boolean pending = detach(space);
                context.openBlocks().close(full);
                if (full == scanBlock) {
                    // (3) It stays the scan block.
                    context.machine().announce("scan.separated");
                } else if (pending) {
                    // (1)
                    context.machine().announce("scan.exported");
                    export(space, full);
                } else {
                    blocks.disown(full);
                }
            }
            attach(space);
        } while (size > limit[space] - free[space]);
    }

    private void attach(int space) {
        int next = context.openBlocks().pop(worker, space);
        if (next == BlockDescriptors.NONE) {
            next = newBlock(space);
        } else {
            context.machine().announce("scan.reused");
        }
        blocks.own(next);
        block[space] = next;
        free[space] = blocks.top(next);
        unscanned[space] = free[space];
        limit[space] = blocks.start(next + 1);
    }

    private int newBlock(int space) {
        if (nextSpare == sparesEnd) {
            BlockAllocator.Run run = context.allocator().allocate(1, tasks.batch());
            if (run.size() == 0) {
                throw Invariant.ROOM_TO_COPY.violated("there is no block left to copy into");
            }
            nextSpare = run.first();
            sparesEnd = run.end();
        }
        int fresh = nextSpare++;
        blocks.setState(fresh, BlockDescriptors.state(space, false));
        blocks.setTop(fresh, blocks.start(fresh));
        blocks.setLink(fresh, firstNew[space]);
        lastNew[space] = firstNew[space] == BlockDescriptors.NONE ? fresh : lastNew[space];
        firstNew[space] = fresh;
        return fresh;
    }

    /** Writes the cached pointers back to the descriptor, and says whether the block has objects to scan. */
    private boolean detach(int space) {
        int words = free[space] - blocks.top(block[space]);
        boolean pending = hasUnscanned(space);
        copied[space] += words;
        if (tasks.duplicates()) {
            duplicates = tasks.mayStillDuplicate(worker, words);
        }
        blocks.setTop(block[space], free[space]);
        blocks.setScan(block[space], unscanned[space]);
        block[space] = BlockDescriptors.NONE;
        free[space] = Addresses.NULL;
        limit[space] = Addresses.NULL;
        unscanned[space] = Addresses.NULL;
        return pending;
    }

    /** Where this worker exports a space's blocks to, and imports them from. */
    PendingBlockSet pendingSet(int space) {
        return pendingSets.get(space);
    }

    /** Hands a block that this worker owns to whichever worker wants it, or without load balancing puts it by. */
    void export(int space, int pending) {
        pendingSet(space).add(pending);
        if (tasks.balanced()) {
            context.termination().offerWork();
        }
    }

    /** Exports part-full blocks if work is scarce (section 3.6). The caller has at least a quantum left to scan. */
    void exportEarly() {
        for (int space = 0; space < block.length; space++) {
            int partial = block[space];
            if (free[space] - unscanned[space] >= context.tuning().quantum()
                    && partial != scanBlock
                    && pendingSet(space).size() == 0
                    && context.openBlocks().tryTicket(partial)) {
                context.machine().announce("scan.exported-early");
                detach(space);
                export(space, partial);
            }
        }
    }

    boolean hasUnscanned(int space) {
        return unscanned[space] < free[space];
    }

    /** (2) Makes a space's allocation block the scan block, and returns the scan pointer S. */
    @Address
    int scanOwn(int space) {
        scanBlock = block[space];
        return unscanned[space];
    }

    /** (4) Makes a block from a pending set the scan block, and returns S. */
    @Address
    int scanImported(int imported) {
        scanBlock = imported;
        return blocks.scan(imported);
    }

    /** SL, which moves with H while the two blocks coincide. */
    @Address
    int scanLimit(int space) {
        return scanBlock == block[space] ? free[space] : blocks.top(scanBlock);
    }

    /** S has reached SL. */
    void endScan(int space) {
        if (scanBlock == block[space]) {
            unscanned[space] = free[space];
        } else {
            blocks.disown(scanBlock);
            if (context.openBlocks().hasTicket(scanBlock)) {
                context.openBlocks().push(worker, space, scanBlock);
            }
        }
        scanBlock = BlockDescriptors.NONE;
    }

    /**
     * Keeps the allocation blocks for the next collection, gives back the spare ones, and adds the new to their spaces.
     */
    void finish() {
        for (int space = 0; space < block.length; space++) {
            int open = block[space];
            if (open != BlockDescriptors.NONE) {
                detach(space);
                blocks.disown(open);
                context.openBlocks().push(worker, space, open);
            }
        }
        if (nextSpare < sparesEnd) {
            context.allocator().free(new BlockAllocator.Run(nextSpare, sparesEnd));
        }
        long words = Arrays.stream(copied).sum();
        // In a small collection most workers come too late for any work.
        if (words > 0 || Arrays.stream(firstNew).anyMatch(first -> first != BlockDescriptors.NONE)) {
            addToSpaces();
        }
        context.statistics().copied(worker, words);
        context.machine().disown(this);
    }

    private void addToSpaces() {
        context.spaces().lock().lock();
        for (int space = 0; space < block.length; space++) {
            if (firstNew[space] != BlockDescriptors.NONE) {
                context.spaces().link(space, firstNew[space], lastNew[space]);
            }
            context.spaces().addSmall(space, copied[space]);
        }
        context.spaces().lock().unlock();
    }
}
