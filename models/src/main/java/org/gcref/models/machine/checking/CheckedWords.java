package org.gcref.models.machine.checking;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.machine.Sites;
import org.gcref.spec.Invariant;
import org.gcref.spec.machine.Words;

/** Words that report each access to their machine, and trap a read of a freed one (NO-USE-AFTER-FREE). */
final class CheckedWords implements Words {

    private final CheckingMachine machine;
    private final int number;
    private final String name;
    private final PagedMemory words;
    private final List<Watcher> monitors = new ArrayList<>(0);
    private int spinners;

    /** In a traced run, the stack at the last write or freeing of each word. */
    private final @Nullable Throwable[] changedAt;

    /** Hears of a write before it lands. */
    interface Watcher {
        void check(int index, long old, long value);
    }

    CheckedWords(CheckingMachine machine, int number, String name, int length) {
        this.number = number;
        this.machine = machine;
        this.name = name;
        words = new PagedMemory(length);
        changedAt = new Throwable[machine.log.traced ? length : 0];
    }

    private long read(int index) {
        if (words.isFree(index)) {
            throw Invariant.NO_USE_AFTER_FREE.violated(name + "[" + index + "] was read while it was free"
                    + Sites.suffix(Sites.here())
                    + lastChange(index).map(change -> "; it was " + change).orElse(""));
        }
        if (changedAt.length > 0) {
            machine.log.read(this, index);
        }
        return words.get(index);
    }

    private void note(int from, int count) {
        if (changedAt.length > 0) {
            Arrays.fill(changedAt, from, from + count, new Throwable());
        }
    }

    /** Such as "last written at File.java:12", if the run is traced and a collector has changed the word. */
    Optional<String> lastChange(long index) {
        Throwable stack = index >= 0 && index < changedAt.length ? changedAt[(int) index] : null;
        return Optional.ofNullable(stack)
                .map(Sites::of)
                .filter(lines -> !lines.isEmpty())
                .map(lines -> (words.isFree((int) index) ? "freed at " : "last written at ") + lines);
    }

    /** The same for the first word that holds a value. */
    Optional<String> lastChangeTo(long value) {
        return IntStream.range(0, changedAt.length)
                .filter(index -> peek(index) == value)
                .boxed()
                .flatMap(index -> lastChange(index).stream())
                .findFirst();
    }

    int zerosFrom(int index, int enough) {
        return words.zerosFrom(index, enough);
    }

    String name() {
        return name;
    }

    void watch(Watcher monitor) {
        monitors.add(monitor);
    }

    private void write(int index, long value) {
        for (int i = 0; i < monitors.size(); i++) {
            monitors.get(i).check(index, peek(index), value);
        }
        if (spinners > 0) {
            machine.wake(this);
        }
        words.set(index, value);
        note(index, 1);
    }

    @Override
    public int length() {
        return words.length;
    }

    @Override
    public long get(int index) {
        machine.plainAccess(1);
        return read(index);
    }

    @Override
    public void set(int index, long value) {
        machine.plainAccess(1);
        write(index, value);
    }

    @Override
    public long getOpaque(int index) {
        return getVolatile(index);
    }

    @Override
    public void setOpaque(int index, long value) {
        setVolatile(index, value);
    }

    @Override
    public long getAcquire(int index) {
        return getVolatile(index);
    }

    @Override
    public void setRelease(int index, long value) {
        setVolatile(index, value);
    }

    @Override
    public long getVolatile(int index) {
        machine.synchronisingAccess();
        return read(index);
    }

    @Override
    public void setVolatile(int index, long value) {
        machine.synchronisingAccess();
        write(index, value);
    }

    @Override
    public boolean compareAndSet(int index, long expected, long value) {
        boolean equal = getVolatile(index) == expected;
        if (equal) {
            write(index, value);
        }
        return equal;
    }

    @Override
    public long getAndAdd(int index, long delta) {
        long old = getVolatile(index);
        write(index, old + delta);
        return old;
    }

    @Override
    public long getAndSet(int index, long value) {
        long old = getVolatile(index);
        write(index, value);
        return old;
    }

    @Override
    public void copy(int from, int to, int count) {
        machine.plainAccess(count);
        int freed = words.firstFree(from, count);
        if (freed >= 0) {
            read(freed);
        }
        words.copy(from, to, count);
        note(to, count);
    }

    @Override
    public void fill(int from, int count, long value) {
        machine.plainAccess(count);
        words.fill(from, count, value);
        note(from, count);
    }

    @Override
    public void discard(int from, int count) {
        machine.plainAccess(1);
        words.free(from, count);
        note(from, count);
    }

    @Override
    public long peek(int index) {
        machine.log.peeked(number, index);
        return words.get(index);
    }

    @Override
    public void awaitChange(int index, long value) {
        machine.synchronisingAccess();
        spinners++;
        while (read(index) == value) {
            machine.block(this);
        }
        spinners--;
    }

    @Override
    public String toString() {
        return "a change of " + name;
    }
}
