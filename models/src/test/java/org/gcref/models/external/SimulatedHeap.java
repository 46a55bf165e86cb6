package org.gcref.models.external;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/** A precise, moving collector with every feature of the protocol, on Java objects. A quirk makes it misbehave in one way. */
final class SimulatedHeap {
    final String quirk;
    final List<Item[]> roots = new ArrayList<>();
    final List<Item> finalisable = new ArrayList<>();
    final Deque<Item> queue = new ArrayDeque<>();
    private final long capacity;
    private List<Item> items = new ArrayList<>();
    private long used;
    private long nextAddress = 1;
    private int epoch;

    static final class Item {
        long id;
        Item[] fields = {};
        long[] data = {};
        long address;
        boolean pinned;
        int mark;

        /** For a reference, the request that made it. */
        String strength;

        Item key;
        Item value;

        long bytes() {
            return 8L * (1 + fields.length + data.length);
        }
    }

    SimulatedHeap(String quirk, long capacity) {
        this.quirk = quirk;
        this.capacity = quirk.equals("cramped") ? 1024 : capacity;
    }

    /** Null if there is no room. */
    Item allocate(int pointers, int dataWords) {
        Item item = new Item();
        item.fields = new Item[pointers];
        item.data = new long[dataWords];
        if (used + item.bytes() > capacity) {
            collect();
        }
        if (used + item.bytes() > capacity) {
            return null;
        }
        used += item.bytes();
        item.address = nextAddress++;
        items.add(item);
        return item;
    }

    long count() {
        return items.stream().filter(item -> item.strength == null).count();
    }

    void collect() {
        epoch++;
        roots.forEach(slots -> Arrays.stream(slots).forEach(this::mark));
        queue.forEach(this::mark);
        followEphemerons();
        if (!quirk.equals("clears-late")) {
            clear("weak", "soft");
        }
        List<Item> dead = finalisable.stream()
                .filter(item -> item.mark != epoch || quirk.equals("finalises-early"))
                .toList();
        finalisable.removeIf(
                item -> (item.mark != epoch || quirk.equals("finalises-early")) && !quirk.equals("finalises-twice"));
        queue.addAll(quirk.equals("never-finalises") ? List.of() : dead);
        dead.forEach(this::mark);
        followEphemerons();
        clear("weak", "soft", "phantom");
        items = new ArrayList<>(
                items.stream().filter(item -> item.mark == epoch).toList());
        used = items.stream().mapToLong(Item::bytes).sum();
        items.forEach(this::move);
    }

    private void move(Item item) {
        item.address = item.pinned && !quirk.equals("moves-pinned") ? item.address : nextAddress++;
        if (quirk.equals("short-copy") && item.data.length > 1000) {
            item.data[item.data.length - 1] = 0;
        }
        if (quirk.endsWith("duplicates")
                && item.fields.length > 1
                && item.fields[1] != null
                && item.fields[1].equals(item.fields[0])) {
            Item twin = new Item();
            twin.id = item.fields[0].id;
            twin.fields = item.fields[0].fields;
            twin.data = item.fields[0].data;
            twin.address = nextAddress++;
            item.fields[1] = twin;
        }
    }

    private void mark(Item root) {
        Deque<Item> gray = new ArrayDeque<>();
        Consumer<Item> shade = item -> {
            if (item != null && item.mark != epoch) {
                item.mark = epoch;
                gray.push(item);
            }
        };
        for (shade.accept(root); !gray.isEmpty(); ) {
            Arrays.stream(gray.pop().fields).forEach(shade);
        }
    }

    private void followEphemerons() {
        List<Item> references =
                items.stream().filter(item -> item.value != null).toList();
        for (boolean more = true; more; more &= !quirk.equals("one-round")) {
            more = false;
            for (Item item : references) {
                if (item.mark == epoch
                        && (item.key.mark == epoch || quirk.equals("strong-values"))
                        && item.value.mark != epoch) {
                    mark(item.value);
                    more = true;
                }
            }
        }
    }

    private void clear(String... strengths) {
        for (Item item : items) {
            if (item.key != null
                    && item.mark == epoch
                    && item.key.mark != epoch
                    && List.of(strengths).contains(item.strength)) {
                item.key = null;
                item.value = null;
            }
        }
    }
}
