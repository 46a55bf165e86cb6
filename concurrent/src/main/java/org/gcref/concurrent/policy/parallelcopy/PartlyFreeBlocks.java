package org.gcref.concurrent.policy.parallelcopy;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.gcref.concurrent.policy.block.BlockDescriptors;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;

/**
 * The blocks that still have room for copies. Each worker has a private partly-free list for each space, which lasts
 * from one collection to the next (section 3.6).
 *
 * <p>A worker that only scans could gather part-full blocks without end. So a block is exported early only with a
 * <em>ticket</em>, which it keeps until it is closed or condemned, and the tickets are few (Note [The worst case]).
 */
final class PartlyFreeBlocks {
    /** Keeps two workers' lists off one cache line. */
    private static final int PADDING = 8;

    private final BlockDescriptors blocks;
    private final int workers;
    private final int stride;
    private final Words heads;
    private final Words ticketsLeft;
    private final Words hasTicket;

    PartlyFreeBlocks(Machine machine, BlockDescriptors blocks, ParallelSettings tuning) {
        this.blocks = blocks;
        workers = tuning.workers();
        stride = tuning.spaces() + PADDING;
        heads = machine.words("partly-free", workers * stride);
        heads.fill(0, heads.length(), BlockDescriptors.NONE);
        ticketsLeft = machine.words("tickets", 1);
        ticketsLeft.set(0, tuning.earlyExports());
        hasTicket = machine.words("block.ticket", blocks.count());
    }

    /** Puts a fully scanned block on a worker's list. */
    void push(int worker, int space, int block) {
        blocks.setQueueLink(block, (int) heads.get(worker * stride + space));
        heads.set(worker * stride + space, block);
    }

    /** Takes a block from a worker's list, or gives {@link BlockDescriptors#NONE}. */
    int pop(int worker, int space) {
        int block = (int) heads.get(worker * stride + space);
        if (block != BlockDescriptors.NONE) {
            heads.set(worker * stride + space, blocks.queueLink(block));
        }
        return block;
    }

    boolean hasTicket(int block) {
        return hasTicket.get(block) != 0;
    }

    /** Gives a block a ticket, if it has none and one is left. Says whether it now has one. */
    boolean tryTicket(int block) {
        if (!hasTicket(block)) {
            long left = ticketsLeft.getOpaque(0);
            // A CAS: a ticket too many is an open block that the reserve does not allow for (ROOM-TO-COPY).
            if (left == 0 || !ticketsLeft.compareAndSet(0, left, left - 1)) {
                return false;
            }
            hasTicket.set(block, 1);
        }
        return true;
    }

    /** Takes back a block's ticket, if it has one. */
    void close(int block) {
        if (hasTicket(block)) {
            hasTicket.set(block, 0);
            // Atomic: writing back a stale count would undo the taking of another ticket.
            ticketsLeft.getAndAdd(0, 1);
        }
    }

    /** Empties every worker's list for a space that is condemned. */
    void forget(int space) {
        for (int worker = 0; worker < workers; worker++) {
            for (int block = pop(worker, space); block != BlockDescriptors.NONE; block = pop(worker, space)) {
                close(block);
            }
        }
    }

    /** Follows blocks that have been moved. No worker may be running. */
    void renumber(int spaces, IntUnaryOperator newNumber) {
        List<Runnable> relinks = new ArrayList<>();
        for (int list = 0; list < workers * spaces; list++) {
            int worker = list / spaces;
            int space = list % spaces;
            for (int block = pop(worker, space); block != BlockDescriptors.NONE; block = pop(worker, space)) {
                int moved = newNumber.applyAsInt(block);
                long ticket = hasTicket.get(block);
                hasTicket.set(block, 0);
                relinks.add(() -> {
                    hasTicket.set(moved, ticket);
                    push(worker, space, moved);
                });
            }
        }
        relinks.forEach(Runnable::run);
    }
}
