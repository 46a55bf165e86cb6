package org.gcref.concurrent.policy.local;

import org.gcref.concurrent.barrier.RememberedSet;
import org.gcref.concurrent.memory.AddressConsumer;
import org.gcref.concurrent.util.SpinLock;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Signal;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/** Requests to one processor, each the address of a proxy that it should resolve (section 5.7). */
public final class RequestMailbox {
    private static final int POSTED = 0;
    private static final int ANSWERED = 1;
    private static final int WAITING = 2;

    private final SpinLock lock;
    private final RememberedSet requests;
    private final Words counts;
    private final Signal answered;

    /** An empty mailbox. Whoever waits for an {@linkplain #isAnswered answer} does so on the signal. */
    public RequestMailbox(Machine machine, Signal answered) {
        this.answered = answered;
        lock = new SpinLock(machine, "mailbox.lock");
        requests = new RememberedSet(machine, "mailbox.requests");
        counts = machine.words("mailbox", 3);
    }

    /** Posts a request, and returns its number. */
    public long post(@Address int proxy) {
        lock.lock();
        requests.add(proxy);
        long number = counts.get(POSTED) + 1;
        counts.set(POSTED, number);
        counts.setOpaque(WAITING, 1);
        lock.unlock();
        return number;
    }

    /** For the owner, at each safepoint. A request that is seen late only waits longer. */
    public boolean hasMail() {
        return counts.getOpaque(WAITING) != 0;
    }

    /**
     * Hands each request to {@code serve}, and then replies to them all. For the owner, or while the world is stopped.
     */
    public void answer(AddressConsumer serve) {
        lock.lock();
        @Address int[] taken = requests.drain();
        long last = counts.get(POSTED);
        counts.setOpaque(WAITING, 0);
        lock.unlock();
        for (@Address int proxy : taken) {
            serve.accept(proxy);
        }
        // Release: pairs with the acquire in isAnswered, so the requester finds its proxy resolved.
        counts.setRelease(ANSWERED, last);
        answered.wake();
    }

    public boolean isAnswered(long request) {
        // Acquire: pairs with the release in answer. Without it the requester could see the old proxy, and ask again.
        return counts.getAcquire(ANSWERED) >= request;
    }
}
