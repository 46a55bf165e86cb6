package org.gcref.concurrent.runtime.weak;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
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

    /** The untraced objects that have been reached: a word of bits for each 64 addresses. */
    private final Map<Integer, Long> reached = new HashMap<>();

    private final Worklist pending;
    private final Map<Integer, List<@Address Integer>> waiting = new HashMap<>();

    /** The weak pointers that have been reached with their keys. */
    private final Set<Integer> intact = new HashSet<>();

    Ephemerons(Machine machine, HeapMemory memory, AddressPredicate traced) {
        this.machine = machine;
        this.memory = memory;
        this.traced = traced;
        pending = new Worklist(machine);
    }

    /** Follows these weak pointers as far as they go. */
    void follow(List<Entry> weakPointers) {
        machine.own(this);
        pending.begin();
        weakPointers.forEach(weak -> consider(weak.pointer()));
        drain();
    }

    /** Reaches objects that are dead but have finalisers. From now on no key counts as alive that does not already. */
    void resurrect(List<Entry> weakPointers, List<Entry> dying) {
        waiting.clear();
        for (Entry weak : weakPointers) {
            if (!isReached(weak.pointer()) && isReached(key(weak.pointer()))) {
                await(weak.pointer(), weak.pointer());
            }
        }
        dying.forEach(entry -> reach(entry.pointer()));
        drain();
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

    @Address
    int key(@Address int weak) {
        return memory.getPointer(Header.weakKeyAddress(weak));
    }

    @Address
    int value(@Address int weak) {
        return memory.getPointer(Header.weakValueAddress(weak));
    }

    private void consider(@Address int weak) {
        if (!isReached(weak)) {
            await(weak, weak);
        } else if (!isReached(key(weak))) {
            await(key(weak), weak);
        } else {
            intact.add(weak);
            reach(value(weak));
        }
    }

    private void await(@Address int lacking, @Address int weak) {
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
            List<@Address Integer> woken = waiting.remove(object);
            if (woken != null) {
                machine.announce("weak.chained");
                woken.forEach(this::consider);
            }
            // Acquire: pairs with the CAS of an update, so the value is whole before it is walked.
            long header = memory.getAcquire(object);
            if (Header.isIndirection(header)) {
                reach(Header.target(header));
            }
            for (int index = 0; Header.isObject(header) && index < Header.pointers(header); index++) {
                @Address int field = Header.fieldAddress(object, header, index);
                reach(Header.isElided(header, index) ? field : memory.getPointerAcquire(field));
            }
        }
    }
}
