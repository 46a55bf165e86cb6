package org.gcref.models.machine.explore;

import java.util.OptionalLong;
import java.util.function.LongUnaryOperator;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.spec.machine.Words;

/** Words whose synchronising accesses are steps of a schedule, and whose plain ones are checked for races. */
final class ExploredWords implements Words {
    private final ExploringMachine machine;
    private final Words checked;
    private final String name;
    private final @Nullable Location[] locations;

    ExploredWords(ExploringMachine machine, Words checked, String name) {
        this.machine = machine;
        this.checked = checked;
        this.name = name;
        locations = new Location[checked.length()];
    }

    /** The words that hold the latest values. */
    Words checked() {
        return checked;
    }

    private Location at(int index) {
        Location location = locations[index];
        if (location == null) {
            location = new Location(checked, name, index);
            locations[index] = location;
        }
        return location;
    }

    private void plain(int from, int count, AccessHistory.Way way) {
        ExploredThread thread = machine.schedule().running();
        for (int index = from; index < from + count; index++) {
            machine.touch(thread, at(index), way);
            if (way == AccessHistory.Way.PLAIN_WRITE) {
                at(index).overwrite();
            }
        }
    }

    long load(int index, Access.Mode mode) {
        return read(new Access(Access.Type.LOAD, mode, at(index), 0, null));
    }

    /** Blocks until the word has had more than this many stores, and reads it. */
    long waitForStore(int index, Access.Mode mode, long stores) {
        return read(new Access(Access.Type.WAIT, mode, at(index), stores, null));
    }

    private long read(Access access) {
        ExploredThread thread = machine.await(access);
        checked.getVolatile(access.location().index);
        long value = machine.load(thread, access);
        machine.finish(thread, access, OptionalLong.of(value), OptionalLong.empty());
        return value;
    }

    private void store(int index, Access.Mode mode, long value) {
        Access access = new Access(Access.Type.STORE, mode, at(index), 0, null);
        write(machine.await(access), access, OptionalLong.empty(), value);
    }

    private void write(ExploredThread thread, Access access, OptionalLong read, long value) {
        machine.store(thread, access, value);
        // The step is in the trace before a monitor can object to it.
        machine.finish(thread, access, read, OptionalLong.of(value));
        checked.setVolatile(access.location().index, value);
    }

    long update(int index, Access.Mode mode, LongUnaryOperator change) {
        Access access = new Access(Access.Type.UPDATE, mode, at(index), 0, null);
        ExploredThread thread = machine.await(access);
        checked.get(index);
        long old = machine.load(thread, access);
        write(thread, access, OptionalLong.of(old), change.applyAsLong(old));
        return old;
    }

    @Override
    public boolean compareAndSet(int index, long expected, long value) {
        Access access = new Access(Access.Type.CAS, Access.Mode.VOLATILE, at(index), expected, null);
        ExploredThread thread = machine.await(access);
        checked.get(index);
        long old = machine.load(thread, access);
        if (old == expected) {
            write(thread, access, OptionalLong.of(old), value);
        } else {
            machine.finish(thread, access, OptionalLong.of(old), OptionalLong.empty());
        }
        return old == expected;
    }

    @Override
    public void awaitChange(int index, long value) {
        for (long seen = load(index, Access.Mode.LATEST); seen == value; ) {
            seen = waitForStore(index, Access.Mode.LATEST, at(index).stores());
        }
    }

    @Override
    public int length() {
        return locations.length;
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

        checked.discard(from, count);
    }

    @Override
    public long peek(int index) {
        return checked.peek(index);
    }
}
