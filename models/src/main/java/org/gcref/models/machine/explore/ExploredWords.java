package org.gcref.models.machine.explore;

import java.util.function.LongUnaryOperator;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.spec.machine.Words;

/** Words whose synchronising accesses are steps of a schedule, and whose plain ones are checked for races. */
final class ExploredWords implements Words {
    private final ExploringMachine machine;
    private final Words checked;
    private final String name;
    private final long key;

    /** For each word its {@link Location}, or until it needs one the {@link Freeing} that last covered it, or null. */
    private final @Nullable Object[] cells;

    /** Freeing counts as a plain write. */
    private record Freeing(AccessHistory.Touch touch, long key) {}

    ExploredWords(ExploringMachine machine, Words checked, String name, long key) {
        this.machine = machine;
        this.checked = checked;
        this.name = name;
        this.key = key;
        cells = new Object[checked.length()];
    }

    /** The words that hold the latest values. */
    Words checked() {
        return checked;
    }

    private Location at(int index) {
        Object cell = cells[index];
        if (cell instanceof Location known) {
            return known;
        }
        Location location = new Location(checked, name, key, index);
        if (cell instanceof Freeing freeing) {
            location.accesses.add(freeing.touch());
            location.overwrite(freeing.key());
        }
        cells[index] = location;
        return location;
    }

    private void plain(int from, int count, AccessHistory.Way way) {
        ExploredThread thread = machine.schedule().running();
        for (int index = from; index < from + count; index++) {
            Location location = at(index);
            machine.touch(thread, location, way, way.toString());
            if (way == AccessHistory.Way.PLAIN_WRITE) {
                location.overwrite(thread.key + thread.time());
                thread.acted();
            } else if (thread.attempts != null) {
                thread.attempts.read(location);
            }
        }
    }

    /** Loads a word that is awaited to change from a value, and returns the store that it read. */
    Store spin(int index, Access.Mode mode, long value) {
        return perform(new Access(Access.Type.LOAD, mode, at(index), value, null, null)).source;
    }

    /** The same, once the word has had a store after one that has been seen. */
    Store waitForStore(int index, Access.Mode mode, long value, Store seen) {
        return perform(new Access(Access.Type.WAIT, mode, at(index), value, seen, null)).source;
    }

    private long load(int index, Access.Mode mode) {
        return spin(index, mode, 0).value;
    }

    private void store(int index, Access.Mode mode, long value) {
        perform(new Access(Access.Type.STORE, mode, at(index), 0, old -> value, null, null));
    }

    long update(int index, Access.Mode mode, LongUnaryOperator change) {
        return perform(new Access(Access.Type.UPDATE, mode, at(index), 0, change, null, null)).source.value;
    }

    private Event perform(Access access) {
        ExploredThread thread = machine.await(access);
        int index = access.location().index;
        // The step is in the trace before the poison or a monitor can object to it.
        Event event = machine.perform(thread, access);
        Store written = event.written;
        if (access.reads()) {
            if (written == null) {
                checked.getVolatile(index);
            } else {
                checked.get(index);
            }
        }
        if (written != null && thread.age == 0) {
            checked.setVolatile(index, written.value);
        }
        return event;
    }

    @Override
    public boolean compareAndSet(int index, long expected, long value) {
        return perform(new Access(Access.Type.CAS, Access.Mode.VOLATILE, at(index), expected, old -> value, null, null))
                .writes;
    }

    @Override
    public void awaitChange(int index, long value) {
        for (Store seen = spin(index, Access.Mode.LATEST, value); seen.value == value; ) {
            seen = waitForStore(index, Access.Mode.LATEST, value, seen);
        }
    }

    @Override
    public int length() {
        return cells.length;
    }

    @Override
    public long get(int index) {
        plain(index, 1, AccessHistory.Way.PLAIN_READ);
        return checked.get(index);
    }

    @Override
    public void set(int index, long value) {
        plain(index, 1, AccessHistory.Way.PLAIN_WRITE);
        checked.set(index, value);
    }

    @Override
    public long getOpaque(int index) {
        return load(index, Access.Mode.OPAQUE);
    }

    @Override
    public long getBitsOpaque(int index, long mask) {
        return spin(index, Access.Mode.OPAQUE, ~mask).value & mask;
    }

    @Override
    public void setOpaque(int index, long value) {
        store(index, Access.Mode.OPAQUE, value);
    }

    @Override
    public long getAcquire(int index) {
        return load(index, Access.Mode.ORDERED);
    }

    @Override
    public void setRelease(int index, long value) {
        store(index, Access.Mode.ORDERED, value);
    }

    @Override
    public long getVolatile(int index) {
        return load(index, Access.Mode.VOLATILE);
    }

    @Override
    public void setVolatile(int index, long value) {
        store(index, Access.Mode.VOLATILE, value);
    }

    @Override
    public long getAndAdd(int index, long delta) {
        return update(index, Access.Mode.VOLATILE, old -> old + delta);
    }

    @Override
    public long getAndSet(int index, long value) {
        return update(index, Access.Mode.VOLATILE, old -> value);
    }

    @Override
    public void copy(int from, int to, int count) {
        plain(from, count, AccessHistory.Way.PLAIN_READ);
        plain(to, count, AccessHistory.Way.PLAIN_WRITE);
        checked.copy(from, to, count);
    }

    @Override
    public void fill(int from, int count, long value) {
        plain(from, count, AccessHistory.Way.PLAIN_WRITE);
        checked.fill(from, count, value);
    }

    @Override
    public void discard(int from, int count) {
        ExploredThread thread = machine.schedule().running();
        thread.acted();
        Freeing freeing = new Freeing(
                machine.touchBy(thread, AccessHistory.Way.PLAIN_WRITE, "the freeing"), thread.key + thread.time());
        for (int index = from; index < from + count; index++) {
            Object cell = cells[index];
            if (cell == null
                    || (cell instanceof Freeing earlier && earlier.touch().isBefore(thread))) {
                cells[index] = freeing;
            } else {
                machine.touch(thread, at(index), AccessHistory.Way.PLAIN_WRITE, "the freeing");
                at(index).overwrite(freeing.key());
            }
        }
        checked.discard(from, count);
    }

    @Override
    public long peek(int index) {
        return checked.peek(index);
    }
}
