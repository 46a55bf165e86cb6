package org.gcref.concurrent.runtime.weak;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.gcref.concurrent.memory.AddressPredicate;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.spec.Addresses;
import org.gcref.spec.Entry;
import org.gcref.spec.Header;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/**
 * A heap's references, finalisers and hashes: all that follows an object without keeping it. To a collector's own trace a weak pointer is two words of data. Once that
 * trace is complete the collector asks for a {@link RetainedReferences}, traces its slots as a second set of roots, and commits
 * it.
 */
public final class ReferenceProcessor {
    private final Machine machine;
    private final HeapMemory memory;

    /** The weak pointers that have not been cleared, each numbered with its strength. */
    private final ReferenceList weakPointers;

    private final ReferenceList finalisers;
    private final ReferenceList finalised;
    private final IdentityHashTable hashes;
    private final ReferencePolicy policy;

    public ReferenceProcessor(Machine machine, HeapMemory memory) {
        this.machine = machine;
        this.memory = memory;
        weakPointers = new ReferenceList(machine, "weak");
        finalisers = new ReferenceList(machine, "finalisers");
        finalised = new ReferenceList(machine, "finalised");
        hashes = new IdentityHashTable(machine);
        policy = new ReferencePolicy(machine);
    }

    public ReferenceList weakPointers() {
        return weakPointers;
    }

    public ReferenceList finalisers() {
        return finalisers;
    }

    public ReferenceList finalised() {
        return finalised;
    }

    public IdentityHashTable hashes() {
        return hashes;
    }

    public ReferencePolicy policy() {
        return policy;
    }

    /**
     * Decides which weak pointers are cleared and which objects are queued. The world must be stopped.
     *
     * @param traced whether the collector has reached an address from the roots, or is not collecting it. What it has
     *     not reached must still be where and as it was, and so must the data words of what it has.
     */
    public RetainedReferences process(Scope scope, AddressPredicate traced) {
        List<Entry> weak = weakPointers.detach(scope);
        List<Entry> registered = finalisers.detach(scope);
        List<Entry> hashed = hashes.detach(scope);
        if (weak.isEmpty() && registered.isEmpty() && hashed.isEmpty()) {
            return RetainedReferences.NOTHING;
        }
        Ephemerons fixpoint = new Ephemerons(machine, memory, traced, policy);
        fixpoint.follow(weak);
        List<Entry> living = registered.stream()
                .filter(entry -> fixpoint.isReached(entry.pointer()))
                .toList();
        List<Entry> dying = registered.stream()
                .filter(entry -> !fixpoint.isReached(entry.pointer()))
                .toList();
        fixpoint.resurrect(weak, dying);
        List<Entry> survivors = weak.stream()
                .filter(entry -> fixpoint.isReached(entry.pointer()))
                .toList();
        List<Entry> stillHashed = hashed.stream()
                .filter(entry -> fixpoint.isReached(entry.pointer()))
                .toList();
        Words slots = machine.words(
                "retained", Header.WEAK_WORDS * survivors.size() + registered.size() + stillHashed.size());
        int next = 0;
        for (Entry entry : survivors) {
            boolean intact = fixpoint.isIntact(entry.pointer());
            slots.set(next++, entry.pointer());
            slots.set(next++, intact ? fixpoint.key(entry.pointer()) : Addresses.NULL);
            slots.set(next++, intact ? fixpoint.value(entry.pointer()) : Addresses.NULL);
        }
        for (Entry entry : Stream.concat(living.stream(), dying.stream()).toList()) {
            slots.set(next++, entry.pointer());
        }
        for (Entry entry : stillHashed) {
            slots.set(next++, entry.pointer());
        }
        fixpoint.end();
        return new RetainedReferences(List.of(slots), settled -> {
            int first = Header.WEAK_WORDS * survivors.size();
            commitWeak(survivors, slots, settled);
            hashes.reattach(moved(stillHashed, slots, first + registered.size()), settled);
            finalisers.reattach(moved(living, slots, first), entry -> settled.test(entry.pointer()));
            finalised.addWhileAlone(moved(dying, slots, first + living.size()));
            machine.announce(dying.isEmpty() ? "finaliser.none" : "finaliser.queued");
        });
    }

    private void commitWeak(List<Entry> survivors, Words slots, AddressPredicate settled) {
        List<Entry> intact = new ArrayList<>();
        for (int index = 0; index < survivors.size(); index++) {
            int first = Header.WEAK_WORDS * index;
            @Address int weak = slots.getPointer(first);
            memory.set(Header.weakKeyAddress(weak), slots.get(first + 1));
            memory.set(Header.weakValueAddress(weak), slots.get(first + 2));
            if (slots.get(first + 1) != Addresses.NULL) {
                intact.add(new Entry(survivors.get(index).number(), weak));
            } else {
                machine.announce("weak.cleared");
            }
        }
        AddressPredicate leadsToSettled =
                word -> memory.get(word) == Addresses.NULL || settled.test(memory.getPointer(word));
        weakPointers.reattach(
                intact,
                entry -> settled.test(entry.pointer())
                        && leadsToSettled.test(Header.weakKeyAddress(entry.pointer()))
                        && leadsToSettled.test(Header.weakValueAddress(entry.pointer())));
    }

    private static List<Entry> moved(List<Entry> entries, Words slots, int first) {
        return IntStream.range(0, entries.size())
                .mapToObj(index -> new Entry(entries.get(index).number(), slots.getPointer(first + index)))
                .toList();
    }

    /** For a monitor: every object that the settled entries lead to. */
    public LongStream peekSettled() {
        return LongStream.concat(
                finalisers.peekSettled().stream().mapToLong(Entry::pointer),
                weakPointers.peekSettled().stream()
                        .flatMapToLong(weak -> LongStream.of(
                                weak.pointer(),
                                memory.peek(Header.weakKeyAddress(weak.pointer())),
                                memory.peek(Header.weakValueAddress(weak.pointer())))));
    }

    /**
     * The values that weak pointers keep, as far as is known while mutators run. A concurrent marker marks them, and so
     * leaves little for its final stop. Nothing is decided: a key that is unmarked now may be marked by then.
     */
    public long[] valuesSoFar(Scope scope, AddressPredicate traced) {
        List<Entry> weak = weakPointers.snapshot(scope);
        if (weak.isEmpty()) {
            return new long[0];
        }
        Ephemerons fixpoint = new Ephemerons(machine, memory, traced, policy);
        fixpoint.follow(weak);
        long[] values = weak.stream()
                .filter(entry -> fixpoint.isIntact(entry.pointer()))
                .mapToLong(entry -> fixpoint.value(entry.pointer()))
                .toArray();
        fixpoint.end();
        return values;
    }
}
