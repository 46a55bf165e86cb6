package org.gcref.concurrent.policy.replicating;

import java.util.function.LongConsumer;
import org.gcref.concurrent.barrier.CrossingMap;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.memory.Pages;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Kind;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.ThreadOwned;
import org.gcref.spec.qual.Address;

/** Cheney's algorithm on originals that mutators are still writing to. It writes only to to-space and the links. */
@ThreadOwned
public final class Replicator {
    private final Machine machine;
    private final HeapMemory memory;
    private final Pages pages;
    private final ForwardingTable forwarding;
    private final CrossingMap crossings;
    private final LongConsumer worked;
    private final int quantum;

    /** The first copy whose fields still lead to from-space, and the next free word. */
    private @Address int scan;

    private @Address int free;

    /**
     * A copier into to-space from {@code start}, which tells {@code worked} of its progress every {@code quantum}
     * words.
     */
    public Replicator(
            Machine machine,
            ForwardingTable forwarding,
            CrossingMap crossings,
            @Address int start,
            int quantum,
            LongConsumer worked) {
        this.machine = machine;
        this.forwarding = forwarding;
        this.crossings = crossings;
        this.quantum = quantum;
        this.worked = worked;
        memory = forwarding.memory();
        pages = crossings.pages();
        scan = start;
        free = start;
    }

    void begin() {
        machine.own(this);
    }

    /** Returns the end of the copies. */
    @Address
    int end() {
        machine.disown(this);
        return free;
    }

    /** The copy of what a pointer stands for, which is made if there is none. */
    public @Address int evacuate(@Address int pointer) {
        if (pointer == Addresses.NULL) {
            return pointer;
        }
        @Address int value = pointer;
        @Address int copy = forwarding.follow(value);
        while (copy == Addresses.NULL) {
            // Acquire: pairs with the CAS of an update.
            long header = memory.getAcquire(value);
            if (Header.isIndirection(header)) {
                value = Header.target(header);
                copy = forwarding.follow(value);
            } else {
                copy = copy(value, header);
            }
        }
        // So that no chain is walked twice.
        for (@Address int link = pointer; link != value; link = Header.target(memory.getOpaque(link))) {
            forwarding.setAlias(link, copy);
        }
        return copy;
    }

    private @Address int copy(@Address int original, long header) {
        int size = Header.fullSize(header);
        @Address int copy = free;
        free = Addresses.plus(copy, size);
        memory.set(copy, header);
        for (int word = 1; word < size; word++) {
            // Acquire: pairs with the release of a store, so what a field points to is whole before it is copied.
            memory.set(Addresses.plus(copy, word), memory.getAcquire(Addresses.plus(original, word)));
        }
        forwarding.setCopy(original, copy);
        crossings.note(original, size);
        return copy;
    }

    /** Points the fields of the new copies at to-space, copying whatever that needs. */
    public void scavenge() {
        scavenge(Integer.MAX_VALUE);
    }

    /** The same for the copies that begin in the next so many words. Says whether more are left. */
    boolean scavenge(int words) {
        long stop = (long) scan + words;
        @Address int reported = scan;
        while (scan < free && scan < stop) {
            long header = memory.get(scan);
            @Address int end = Addresses.plus(scan, Header.fullSize(header));
            for (@Address int field = Header.fieldAddress(scan, header, 0);
                    field < end;
                    field = Addresses.plus(field, 1)) {
                memory.setPointer(field, evacuate(memory.getPointer(field)));
            }
            scan = end;
            if (scan - reported >= quantum) {
                worked.accept(scan - reported);
                reported = scan;
            }
        }
        return scan < free;
    }

    /** Operation Fc for one page: copies again the words that copied objects have on it (COPIES-CURRENT). */
    public void recopy(int page, @Address int fromEnd) {
        @Address int start = pages.start(page) < forwarding.fromStart() ? forwarding.fromStart() : pages.start(page);
        @Address int end = pages.end(page) < fromEnd ? pages.end(page) : fromEnd;
        @Address int crossing = crossings.into(page);
        if (crossing >= forwarding.fromStart() && crossing < fromEnd) {
            recopy(crossing, start, end);
        }
        for (@Address int original = start; original < end; original = Addresses.plus(original, 1)) {
            recopy(original, start, end);
        }
        worked.accept(pages.words());
    }

    /** Every copy has been scavenged when this begins, and again when it ends. */
    private void recopy(@Address int original, @Address int start, @Address int end) {
        @Address int copy = forwarding.copyOf(original);
        if (copy == Addresses.NULL) {
            return;
        }
        // Acquire: pairs with the CAS of an update, which may come after the page was retrieved.
        long header = memory.getAcquire(original);
        if (Header.isIndirection(header)) {
            machine.announce("recopy.updated");
            memory.set(copy, Header.indirection(evacuate(Header.target(header)), Header.extent(header)));
        } else if (Header.is(header, Kind.MUTABLE)) {
            machine.announce("recopy.mutable");
            int last = Math.min(Header.fullSize(header), end - original);
            for (int word = Math.max(1, start - original); word < last; word++) {
                long value = memory.getAcquire(Addresses.plus(original, word));
                // The cast: one load serves data words and fields alike.
                memory.set(
                        Addresses.plus(copy, word),
                        word > Header.dataWords(header) ? evacuate(Addresses.of(value)) : value);
            }
        }
        scavenge();
    }
}
