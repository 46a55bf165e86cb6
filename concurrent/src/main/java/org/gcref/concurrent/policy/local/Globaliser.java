package org.gcref.concurrent.policy.local;

import java.util.Optional;
import org.gcref.concurrent.alloc.AllocationBuffer;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.memory.Worklist;
import org.gcref.concurrent.policy.block.BlockDescriptors;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/**
 * Makes a pointer into a local heap fit to be published (section 4.3; ONLY-PROXIES-POINT-IN). It runs on one processor,
 * whose global blocks it fills, on a heap which that processor holds.
 *
 * <p>Note [Plan, then move]: a globalisation that ran out of memory half way would leave global objects that point into
 * a local heap. So the objects are chosen first and the blocks for them secured, and only then does anything change.
 */
public final class Globaliser {
    private static final int WORDS = 0;
    private static final int PROXIES = 1;
    private static final int PROMOTING = 2;

    /** A step that must never be taken. */
    private static final String STICKY_PROMOTED = "local.promoted-sticky";

    private final LocalHeapsContext shared;
    private final HeapMemory memory;
    private final AreaMap areas;
    private final LocalBlocks blocks;
    private final Worklist planned;
    private final Words totals;

    public Globaliser(LocalHeapsContext shared, LocalBlocks blocks) {
        this.shared = shared;
        this.blocks = blocks;
        memory = shared.memory();
        areas = shared.areas();
        planned = new Worklist(shared.machine());
        totals = shared.machine().words("globalised", 3);
    }

    static void registerMonitor(Machine machine) {
        machine.monitor(
                Invariant.STICKY_NOT_PROMOTED,
                STICKY_PROMOTED,
                () -> Optional.of("a local collection made a sticky object global"));
    }

    /**
     * Returns a global pointer that stands for the same object as a local one; null, with nothing changed, if there is
     * no memory for that.
     *
     * @param atLeastOne whether the object itself is globalised whatever the policy says
     */
    public @Address int globalise(
            LocalHeap heap, @Address int pointer, GlobalisationPolicy policy, boolean atLeastOne) {
        @Address int object = areas.skip(pointer);
        if (!areas.isLocal(object)) {
            return object;
        }
        planned.begin();
        boolean fits = blocks.ensureSpares(blocksFor(plan(object, policy, atLeastOne)));
        for (int index = 0; index < planned.size(); index++) {
            @Address int next = planned.get(index);
            memory.set(next, memory.get(next) & ~AreaMap.PLANNED);
            if (fits) {
                move(next);
            }
        }
        for (int index = 0; fits && index < planned.size(); index++) {
            fixFields(heap, areas.skip(planned.get(index)));
        }
        planned.end();
        shared.machine().announce(fits ? "globalise.done" : "globalise.no-room");
        return fits ? globalFor(heap, object) : Addresses.NULL;
    }

    /** Chooses the objects, breadth first, and returns the most proxies that the pointers to the others can need. */
    private long plan(@Address int root, GlobalisationPolicy policy, boolean atLeastOne) {
        long left = shared.settings().boundWords();
        left -= choose(root, atLeastOne ? GlobalisationPolicy.TRANSITIVE : policy, left);
        long proxies = planned.size() == 0 ? 1 : 0;
        for (int index = 0; index < planned.size(); index++) {
            @Address int object = planned.get(index);
            long header = memory.get(object);
            for (int field = 0; field < Header.pointers(header); field++) {
                @Address int child = areas.skip(memory.getPointer(Header.fieldAddress(object, header, field)));
                if (areas.isLocal(child) && (memory.get(child) & AreaMap.PLANNED) == 0) {
                    int words = choose(child, policy, left);
                    left -= words;
                    proxies += words == 0 ? 1 : 0;
                }
            }
        }
        return proxies;
    }

    /**
     * Plans a local object if the policy admits it, and returns its size if so. A sticky one is never proxied (section
     * 4.4).
     */
    private int choose(@Address int object, GlobalisationPolicy policy, long wordsLeft) {
        long header = memory.get(object);
        if (areas.of(object) != AreaMap.STICKY && !policy.admits(header, wordsLeft)) {
            return 0;
        }
        memory.set(object, header | AreaMap.PLANNED);
        planned.add(object);
        return Header.size(header);
    }

    /** How many more global blocks the planned copies fill, in order, and then the proxies. */
    private int blocksFor(long proxies) {
        int blockWords = shared.blocks().blockWords();
        AllocationBuffer open = blocks.buffer(AreaMap.GLOBAL);
        int room = open.end() - open.next();
        int needed = 0;
        for (int index = 0; index < planned.size(); index++) {
            @Address int object = planned.get(index);
            int words = areas.of(object) == AreaMap.STICKY ? 0 : Header.size(memory.get(object));
            if (words > room) {
                needed++;
                room = blockWords;
            }
            room -= words;
        }
        long beyond = Math.max(0, proxies - room / Proxies.WORDS) * Proxies.WORDS;
        return needed + (int) ((beyond + blockWords - 1) / blockWords);
    }

    private void move(@Address int object) {
        long header = memory.get(object);
        int words = Header.size(header);
        totals.set(WORDS, totals.get(WORDS) + words);
        int block = shared.blocks().blockOf(object);
        if (areas.of(object) != AreaMap.STICKY) {
            copy(shared, object, header, blocks.allocate(AreaMap.GLOBAL, words));
            return;
        }
        if (totals.get(PROMOTING) != 0) {
            shared.machine().announce(STICKY_PROMOTED);
        }
        if (BlockDescriptors.isLarge(shared.blocks().state(block))) {
            shared.machine().announce("globalise.large");
            memory.set(object, Header.shape(header));
            shared.blocks().setState(block, BlockDescriptors.state(AreaMap.GLOBAL, true));
        } else {
            shared.machine().announce("globalise.sticky");
            memory.set(object, Header.shape(header) | AreaMap.GLOBAL_BIT);
        }
    }

    /** Moves a local object. Its old header becomes an indirection, which the owner's mutator knows how to follow. */
    static void copy(LocalHeapsContext shared, @Address int object, long header, @Address int copy) {
        int words = Header.size(header);
        shared.memory().copy(object, copy, words);
        shared.observer().moved(object, copy);
        shared.memory().set(object, Header.indirection(copy, words));
    }

    private void fixFields(LocalHeap heap, @Address int object) {
        long header = memory.get(object);
        for (int index = 0; index < Header.pointers(header); index++) {
            @Address int field = Header.fieldAddress(object, header, index);
            memory.setPointer(field, globalFor(heap, memory.getPointer(field)));
        }
    }

    private @Address int globalFor(LocalHeap heap, @Address int pointer) {
        @Address int object = areas.skip(pointer);
        if (!areas.isLocal(object)) {
            return object;
        }
        shared.machine().announce("globalise.proxy");
        totals.set(PROXIES, totals.get(PROXIES) + 1);
        @Address int proxy = blocks.allocate(AreaMap.GLOBAL, Proxies.WORDS);
        heap.addProxy(shared, proxy, object);
        return proxy;
    }

    /** Answers a request for a proxy, which may have been resolved since. Says whether there was memory for it. */
    public boolean resolve(LocalHeap heap, @Address int proxy) {
        long header = memory.get(proxy);
        if (!Header.isProxy(header)) {
            return true;
        }
        @Address
        int global = globalise(heap, Header.target(header), shared.settings().request(), true);
        if (global != Addresses.NULL) {
            if (areas.isLocal(areas.skip(Header.target(header)))) {
                // The requester would ask again until the proxies had filled the heap.
                throw Invariant.TERMINATES.violated(
                        "the request for the proxy at " + proxy + " was answered with another proxy");
            }
            Proxies.resolve(memory, proxy, global);
        }
        return global != Addresses.NULL;
    }

    /** Tells the monitor whether it is a local collection that is globalising. */
    void setPromoting(boolean promoting) {
        totals.set(PROMOTING, promoting ? 1 : 0);
    }

    public long peekWords() {
        return totals.peek(WORDS);
    }

    public long peekProxies() {
        return totals.peek(PROXIES);
    }
}
