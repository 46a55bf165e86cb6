package org.gcref.concurrent.policy.block;

import org.gcref.concurrent.util.SpinLock;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;

/** One space's pending block set (section 3.3): the blocks that wait to be scavenged, first in, first out. */
public final class PendingBlockSet {
    private static final int FIRST = 0;
    private static final int LAST = 1;
    private static final int SIZE = 2;

    private final BlockDescriptors blocks;
    private final SpinLock lock;
    private final Words queue;

    public PendingBlockSet(Machine machine, BlockDescriptors blocks, String name) {
        this.blocks = blocks;
        lock = new SpinLock(machine, name + ".lock");
        queue = machine.words(name, 3);
    }

    /** Gives up a block. The lock publishes its contents and its descriptor to whoever takes it. */
    public void add(int block) {
        blocks.disown(block);
        lock.lock();
        long size = queue.get(SIZE);
        if (size == 0) {
            queue.set(FIRST, block);
        } else {
            blocks.setQueueLink((int) queue.get(LAST), block);
        }
        queue.set(LAST, block);
        queue.setOpaque(SIZE, size + 1);
        lock.unlock();
    }

    /** Takes a block for the caller to own, or gives {@link BlockDescriptors#NONE}. */
    public int take() {
        if (size() == 0) {
            return BlockDescriptors.NONE;
        }
        lock.lock();
        long size = queue.get(SIZE);
        int block = size == 0 ? BlockDescriptors.NONE : (int) queue.get(FIRST);
        if (size > 0) {
            queue.set(FIRST, blocks.queueLink(block));
            queue.setOpaque(SIZE, size - 1);
            blocks.own(block);
        }
        lock.unlock();
        return block;
    }

    /** A hint, read without the lock. It may miss another worker's block, but never the caller's own. */
    public long size() {
        return queue.getOpaque(SIZE);
    }

    public long peekSize() {
        return queue.peek(SIZE);
    }

    public long contention() {
        return lock.contention();
    }
}
