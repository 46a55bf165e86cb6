package org.gcref.concurrent.collectors.localheaps;

import org.gcref.concurrent.alloc.AllocationBuffer;
import org.gcref.concurrent.memory.Worklist;
import org.gcref.concurrent.policy.local.AreaMap;
import org.gcref.concurrent.policy.local.BarrierRetry;
import org.gcref.concurrent.policy.local.GlobalisationPolicy;
import org.gcref.concurrent.policy.local.Globaliser;
import org.gcref.concurrent.policy.local.LocalBlocks;
import org.gcref.concurrent.policy.local.LocalCollection;
import org.gcref.concurrent.policy.local.LocalHeap;
import org.gcref.concurrent.policy.local.LocalHeapsContext;
import org.gcref.concurrent.policy.local.LocalHeapsSettings;
import org.gcref.concurrent.policy.local.Proxies;
import org.gcref.concurrent.policy.local.RequestMailbox;
import org.gcref.concurrent.runtime.mutator.BaseMutator;
import org.gcref.concurrent.runtime.mutator.FeatureMutator;
import org.gcref.concurrent.runtime.mutator.MutatorWorld;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Kind;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/** A mutator with a local heap: its allocation, its barriers, and its requests to the others. */
final class LocalMutator extends FeatureMutator {
    private static final int ALLOWANCE = 0;
    private static final int COLLECTIONS = 1;

    /** A nursery takes at most this part of the room, which leaves some for its survivors and for other processors. */
    private static final int ROOM_SHARE = 4;

    private final LocalHeapsHeap global;
    private final LocalHeapsContext shared;
    private final long number;
    private final LocalHeap heap;
    private final RequestMailbox mailbox;
    private final LocalBlocks blocks;
    private final AllocationBuffer nursery;
    private final AllocationBuffer sticky;
    private final Globaliser globaliser;
    private final Worklist survivors;

    /** The words that may still be taken before a local collection, and how many of those there have been. */
    private final Words counts;

    /** An idle processor. */
    LocalMutator(LocalHeapsHeap global, LocalHeapsContext shared, long number, int slots) {
        super(global.world(), slots);
        this.global = global;
        this.shared = shared;
        this.number = number;
        heap = LocalHeap.create(shared.machine());
        mailbox = heap.mailbox();
        blocks = new LocalBlocks(shared, number);
        nursery = blocks.buffer(AreaMap.NURSERY);
        sticky = blocks.buffer(AreaMap.STICKY);
        globaliser = new Globaliser(shared, blocks);
        survivors = new Worklist(shared.machine());
        counts = shared.machine().words("processor", 2);
        counts.set(ALLOWANCE, allowance(shared, 0, 0));
    }

    /**
     * Live sticky objects, and what reaches them, are traced again by every local collection, so the more there are, the longer the next one
     * waits.
     */
    private static long allowance(LocalHeapsContext shared, long heldWords, long spareWords) {
        return Math.min(
                Math.max(shared.settings().nurseryWords(), heldWords / 2),
                (shared.space().room() + spareWords) / ROOM_SHARE);
    }

    @Override
    protected @Address int reserve(long header) {
        int words = Header.size(header);
        if (Header.is(header, Kind.WEAK)) {
            // Only a global collection looks at weak pointers, so they, their keys and their values are global.
            @Address int weak = blocks.buffer(AreaMap.GLOBAL).take(words);
            return weak != Addresses.NULL ? weak : refill(AreaMap.GLOBAL, words);
        }
        boolean mutable = Header.is(header, Kind.MUTABLE);
        @Address int object = shared.space().isLarge(words) ? Addresses.NULL : (mutable ? sticky : nursery).take(words);
        return object != Addresses.NULL ? object : refill(mutable ? AreaMap.STICKY : AreaMap.NURSERY, words);
    }

    @Override
    protected @Address int reservePinned(long header) {
        int words = Header.size(header);
        if (shared.space().pinned().admits(words)) {
            @Address int object = shared.space().pinned().take(words);
            return object != Addresses.NULL ? object : refill(words, () -> blocks.allocatePinned(words));
        }
        @Address int object = refill(AreaMap.STICKY, words);
        if (object != Addresses.NULL) {
            shared.blocks().pinForLife(shared.blocks().blockOf(object));
        }
        return object;
    }

    private @Address int refill(int space, int words) {
        return refill(words, () -> blocks.allocate(space, words));
    }

    private @Address int refill(int words, MutatorWorld.Allocation allocation) {
        @Address int object = counts.get(ALLOWANCE) > 0 ? take(words, allocation) : Addresses.NULL;
        if (object != Addresses.NULL) {
            return object;
        }
        collectLocally();
        return global.world().allocateOrCollect(() -> take(words, allocation), () -> {
            global.collectStopped(words);
            return take(words, allocation);
        });
    }

    private @Address int take(int words, MutatorWorld.Allocation allocation) {
        counts.set(
                ALLOWANCE,
                counts.get(ALLOWANCE) - Math.max(words, shared.blocks().blockWords()));
        return allocation.attempt();
    }

    /** A local collection, and then a global one if that is due or the local one ran out of memory. */
    private void collectLocally() {
        boolean sufficed = new LocalCollection(shared, heap, blocks, globaliser, survivors).run(this, roots());
        counts.set(COLLECTIONS, counts.get(COLLECTIONS) + 1);
        renewAllowance();
        if (!sufficed || shared.trigger().isDue()) {
            global.collectUnlessAnotherDoes();
        }
    }

    void renewAllowance() {
        counts.set(ALLOWANCE, allowance(shared, blocks.heldWords(), blocks.spareWords()));
        blocks.trimSpares(counts.get(ALLOWANCE) + shared.blocks().blockWords());
    }

    /** The safepoint is also where requests are answered. */
    @Override
    protected void poll() {
        super.poll();
        if (mailbox.hasMail()) {
            answerMail();
        }
    }

    private void answerMail() {
        shared.machine().announce("request.answered");
        boolean[] sufficed = {true};
        mailbox.answer(proxy -> sufficed[0] &= globaliser.resolve(heap, proxy));
        if (!sufficed[0]) {
            global.collectUnlessAnotherDoes();
        }
    }

    /** The read barrier (section 4.1). */
    @Override
    protected void readBarrier(@Address int proxy) {
        if (!heap.owns(shared.memory(), proxy)) {
            throw new BarrierRetry(proxy);
        }
    }

    /** The write barrier (section 4.2). A pointer is published only after all that it needs has been globalised. */
    @Override
    protected @Address int preWriteBarrier(@Address int holder, @Address int value, Write write) {
        if (!shared.areas().isLocal(value) || shared.areas().isLocal(holder)) {
            return value;
        }
        LocalHeapsSettings settings = shared.settings();
        GlobalisationPolicy policy = switch (write) {
            case STORE -> settings.store();
            case UPDATE -> settings.update();
            case HAND_OUT -> settings.spark();
        };
        @Address int published = globaliser.globalise(heap, value, policy, false);
        if (published == Addresses.NULL) {
            throw new BarrierRetry(Addresses.NULL);
        }
        return published;
    }

    /** A global object has only global pointers, and a local one may have any. */
    @Override
    protected boolean replacesCopied(@Address int source, @Address int target) {
        return shared.areas().isLocal(source) && !shared.areas().isLocal(target);
    }

    /** A global collection removes any cause for a retry, since it leaves no proxy and no local object. */
    @Override
    protected void prepareRetry(RuntimeException thrown) {
        if (!(thrown instanceof BarrierRetry retry)) {
            throw thrown;
        }
        if (retry.proxy() == Addresses.NULL || !request(retry.proxy())) {
            global.collectUnlessAnotherDoes();
        }
    }

    /**
     * Has a proxy resolved, or waits until it is worth asking again (section 5.7). Says false if memory ran out.
     *
     * <p>Note [Requesters wait idle]: so a stop need not wait for them, and their own heaps can be taken over. Of two
     * processors that ask each other, each finds the other running, and is answered, or idle, and helps itself.
     */
    private boolean request(@Address int proxy) {
        LocalHeap owner = shared.proxyOwners().get(Proxies.owner(shared.memory(), proxy));
        if (owner.ownership().tryTake()) {
            shared.machine().announce("request.took-over");
            boolean sufficed = globaliser.resolve(owner, proxy);
            owner.ownership().vacate();
            return sufficed;
        }
        shared.machine().announce("request.posted");
        long request = owner.mailbox().post(proxy);
        idle();
        owner.awaitReply(request);
        resume();
        return true;
    }

    @Override
    protected void pausing() {
        heap.ownership().vacate();
    }

    @Override
    protected void resumed() {
        heap.ownership().reclaim();
    }

    @Override
    protected BaseMutator sibling(int slots) {
        return global.newProcessor(slots);
    }

    /** The heap stays as it is, for others to take over, until the next global collection. */
    @Override
    protected void release() {
        shared.trigger().add(blocks.abandon());
        global.retire(this);
        pausing();
    }

    @Override
    public void collect(Scope scope) {
        requireRunning();
        if (scope == Scope.FULL) {
            global.world().stopAndRun(() -> global.collectStopped(0));
        } else {
            poll();
            collectLocally();
        }
    }

    @Override
    public void inspect(Runnable inspection) {
        requireRunning();
        global.world().stopAndRun(() -> {
            global.flush();
            inspection.run();
        });
    }

    LocalBlocks blocks() {
        return blocks;
    }

    long number() {
        return number;
    }

    /** The words globalised, the proxies made and the local collections. */
    long[] peekFigures() {
        return new long[] {globaliser.peekWords(), globaliser.peekProxies(), counts.peek(COLLECTIONS)};
    }
}
