package org.gcref.concurrent.policy.block;

import org.gcref.concurrent.util.SpinLock;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;

/** One space's pending block set (section 3.3): the blocks that wait to be scavenged. */
public final class PendingBlockSet {
    private static final int FIRST = 0;
    private static final int LAST = 1;
    private static final int SIZE = 2;

    /** The golden ratio as a 32-bit fraction. The sign of its product with a block's number stands for a coin. */
    private static final int SCRAMBLE = 0x9E3779B9;

    /** The order in which blocks are taken (section 5.8). */
    public enum Order {
        FIFO,
        LIFO,
        /** A block joins at either end. Taking any one with equal chance would mean walking the list under the lock. */
        RANDOM
    }

    private final BlockDescriptors blocks;
    private final Order order;
    private final SpinLock lock;
    private final Words queue;

    public PendingBlockSet(Machine machine, BlockDescriptors blocks, String name) {
        this(machine, blocks, name, Order.FIFO);
    }

    public PendingBlockSet(Machine machine, BlockDescriptors blocks, String name, Order order) {
        this.order = order;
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
            queue.set(LAST, block);
        } else if (order == Order.LIFO || (order == Order.RANDOM && block * SCRAMBLE < 0)) {
            blocks.setQueueLink(block, (int) queue.get(FIRST));
            queue.set(FIRST, block);
        } else {
            blocks.setQueueLink((int) queue.get(LAST), block);
            queue.set(LAST, block);
        }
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
