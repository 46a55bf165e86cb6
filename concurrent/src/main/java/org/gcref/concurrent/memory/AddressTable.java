package org.gcref.concurrent.memory;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.gcref.concurrent.util.TableShrinkPolicy;
import org.gcref.spec.Addresses;
import org.gcref.spec.Entry;
import org.gcref.spec.machine.Cell;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/** A hash table from addresses to numbers, with linear probing. Its user keeps threads apart. */
public final class AddressTable {
    /** What an address that is not in the table has. */
    public static final long ABSENT = 0;

    private static final int FIRST_CAPACITY = 2;
    private static final int GOLDEN_RATIO = 0x9E37_79B9;

    private final Machine machine;
    private final String name;
    private final Words size;

    /** An address and then its number, for each place. At most half of the places are in use. */
    private final Cell<Words> places;

    public AddressTable(Machine machine, String name) {
        this.machine = machine;
        this.name = name;
        size = machine.words(name + ".size", 1);
        places = machine.cell(name, machine.words(name, 2 * FIRST_CAPACITY));
    }

    private static int home(Words table, long address) {
        return (((int) address * GOLDEN_RATIO) >>> Integer.numberOfLeadingZeros(table.length() - 1)) & ~1;
    }

    private static int next(Words table, int place) {
        return (place + 2) & (table.length() - 1);
    }

    /** Where an address is, or else the empty place where it would go. */
    private static int find(Words table, @Address int address) {
        int place = home(table, address);
        while (table.get(place) != Addresses.NULL && table.get(place) != address) {
            place = next(table, place);
        }
        return place;
    }

    private int size() {
        return (int) size.get(0);
    }

    public long get(@Address int address) {
        if (size() == 0) {
            return ABSENT;
        }
        Words table = places.get();
        return table.get(find(table, address) + 1);
    }

    /** Sets an address's number, which is not {@link #ABSENT}. */
    public void put(@Address int address, long number) {
        if (4 * size() >= places.get().length()) {
            resize(4 * size());
        }
        Words table = places.get();
        int place = find(table, address);
        size.set(0, size() + (table.get(place) == Addresses.NULL ? 1L : 0L));
        table.set(place, address);
        table.set(place + 1, number);
    }

    /**
     * Puts in addresses that are not in the table. It grows first: they may come in the order of their hashes, and would then
     * all collide at one end of a smaller one.
     */
    public void putAll(List<Entry> entries) {
        int size = size() + entries.size();
        if (!entries.isEmpty() && 4 * size > places.get().length()) {
            resize(TableShrinkPolicy.roomFor(size));
        }
        entries.forEach(entry -> put(entry.pointer(), entry.number()));
    }

    /** Removes an address that is in the table. Those that had probed past it move back, so that they are still found. */
    public void remove(@Address int address) {
        Words table = places.get();
        int mask = table.length() - 1;
        int hole = find(table, address);
        for (int place = next(table, hole); table.get(place) != Addresses.NULL; place = next(table, place)) {
            if (((place - home(table, table.get(place))) & mask) >= ((place - hole) & mask)) {
                table.copy(place, hole, 2);
                hole = place;
            }
        }
        table.fill(hole, 2, ABSENT);
        size.set(0, size() - 1L);
        if (TableShrinkPolicy.isFarTooLarge(table.length() / 4, size())) {
            resize(TableShrinkPolicy.roomFor(size()));
        }
    }

    private void resize(int capacity) {
        Words table = machine.words(name, 2 * capacity);
        for (Entry entry : entries()) {
            int place = find(table, entry.pointer());
            table.set(place, entry.pointer());
            table.set(place + 1, entry.number());
        }
        places.set(table);
    }

    /** An empty table costs no synchronising access. */
    public List<Entry> entries() {
        if (size() == 0) {
            return List.of();
        }
        Words table = places.get();
        return IntStream.iterate(0, place -> place < table.length(), place -> place + 2)
                .mapToObj(place -> new Entry(table.get(place + 1), table.getPointer(place)))
                .filter(entry -> entry.pointer() != Addresses.NULL)
                .toList();
    }

    /** Empties the table, and returns what it had. */
    public List<Entry> drain() {
        List<Entry> entries = entries();
        if (!entries.isEmpty()) {
            size.set(0, 0);
            resize(FIRST_CAPACITY);
        }
        return entries;
    }

    public List<Entry> peek() {
        Words table = places.peek();
        List<Entry> entries = new ArrayList<>();
        for (int place = 0; place < table.length(); place += 2) {
            if (table.peek(place) != Addresses.NULL) {
                entries.add(new Entry(table.peek(place + 1), table.peekPointer(place)));
            }
        }
        return entries;
    }
}
