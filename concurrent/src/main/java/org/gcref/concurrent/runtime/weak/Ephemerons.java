package org.gcref.concurrent.runtime.weak;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import org.gcref.concurrent.memory.AddressPredicate;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.memory.Worklist;
import org.gcref.spec.Addresses;
import org.gcref.spec.Entry;
import org.gcref.spec.Header;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.ThreadOwned;
import org.gcref.spec.qual.Address;

/**
 * Finds what is reachable through weak pointers, beyond what a collector has traced (WEAK-KEPT-WHILE-ALIVE).
 *
 * <p>Note [The fixpoint]: a value is reached once both its weak pointer and its key are, and may lead to more of
 * either. Going round the table until nothing changes is quadratic. So this walks the untraced objects itself, without
 * changing them, and each weak pointer waits under the object that it lacks. Every object and every weak pointer is
 * then handled once, and no collector's inner loop needs to know of them.
 */
@ThreadOwned
final class Ephemerons {
    private final Machine machine;
    private final HeapMemory memory;
    private final AddressPredicate traced;
    private final BiPredicate<Long, Long> holding;

    /** The untraced objects that have been reached: a word of bits for each 64 addresses. */
    private final Map<Integer, Long> reached = new HashMap<>();

    private final Worklist pending;
    private final Map<Integer, List<Entry>> waiting = new HashMap<>();

    /** Where the keys that are updated thunks lead, so that no chain is walked twice. */
    private final Map<Integer, @Address Integer> values = new HashMap<>();

    /** The weak pointers that have been reached with their keys. */
    private final Set<Integer> intact = new HashSet<>();

    Ephemerons(Machine machine, HeapMemory memory, AddressPredicate traced, ReferencePolicy policy) {
        holding = policy.holding();
        this.machine = machine;
        this.memory = memory;
        this.traced = traced;
        pending = new Worklist(machine);
    }

    /** Follows these weak pointers as far as they go. */
    void follow(List<Entry> weakPointers) {
        machine.own(this);
        pending.begin();
        weakPointers.forEach(this::consider);
        drain();
    }

    /** Reaches objects that are dead but have finalisers. From now on no key counts as alive that does not already. */
    void resurrect(List<Entry> weakPointers, List<Entry> dying) {
        waiting.clear();
        for (Entry weak : weakPointers) {
            if (!isReached(weak.pointer()) && (holds(weak) || isReached(key(weak.pointer())))) {
                await(weak.pointer(), weak);
            }
        }
        dying.forEach(entry -> reach(entry.pointer()));
        drain();
        // Only now is it known what no finaliser can reach (PHANTOM-CLEARED-LAST).
        for (Entry weak : weakPointers) {
            if (weak.number() == ReferencePolicy.PHANTOM && isReached(key(weak.pointer()))) {
                intact.add(weak.pointer());
            }
        }
    }

    void end() {
        pending.end();
        machine.disown(this);
    }

    boolean isReached(@Address int object) {
        return (reached.getOrDefault(object >>> 6, 0L) >>> object & 1) != 0 || traced.test(object);
    }

    boolean isIntact(@Address int weak) {
        return intact.contains(weak);
    }

    /** A key that has been updated stands for its value. */
    @Address
    int key(@Address int weak) {
        @Address int key = memory.getPointer(Header.weakKeyAddress(weak));
        List<Integer> chain = new ArrayList<>();
        for (long header = header(key); Header.isIndirection(header); header = header(key)) {
            chain.add(key);
            key = values.getOrDefault(key, Header.target(header));
        }
        for (int link : chain) {
            values.put(link, key);
        }
        return key;
    }

    private long header(@Address int object) {
        // Acquire: pairs with the CAS of an update, so the value is whole before it is walked.
        return memory.getAcquire(object);
    }

    private boolean holds(Entry weak) {
        return holding.test(weak.number(), header(key(weak.pointer())));
    }

    @Address
    int value(@Address int weak) {
        return memory.getPointer(Header.weakValueAddress(weak));
    }

    private void consider(Entry entry) {
        @Address int weak = entry.pointer();
        @Address int key = key(weak);
        if (!isReached(weak)) {
            await(weak, entry);
        } else if (!isReached(key) && !holds(entry)) {
            await(key, entry);
        } else {
            intact.add(weak);
            reach(key);
            reach(value(weak));
        }
    }

    private void await(@Address int lacking, Entry weak) {
        waiting.computeIfAbsent(lacking, absent -> new ArrayList<>(1)).add(weak);
    }

    private void reach(@Address int object) {
        if (object != Addresses.NULL && !isReached(object)) {
            reached.merge(object >>> 6, 1L << object, (old, bit) -> old | bit);
            pending.add(object);
        }
    }

    /** The loads acquire, since a concurrent marker does this while mutators store. */
    private void drain() {
        while (pending.size() > 0) {
            @Address int object = pending.removeLast();
            List<Entry> woken = waiting.remove(object);
            if (woken != null) {
                machine.announce("weak.chained");
                woken.forEach(this::consider);
            }
            long header = header(object);
            if (Header.isIndirection(header)) {
                reach(Header.target(header));
            }
            for (int index = 0; Header.isObject(header) && index < Header.pointers(header); index++) {
                @Address int field = Header.fieldAddress(object, header, index);
                // Acquire: pairs with the release of a store, so an object is whole before it is walked.
                reach(Header.isElided(header, index) ? field : memory.getPointerAcquire(field));
            }
        }
    }
}
