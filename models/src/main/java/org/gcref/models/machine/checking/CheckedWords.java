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
    /** What a judge sees in a freed word: not a header, not an address, and not zero. */
    private static final long POISON = 0xDEAD_DEAD_DEAD_DEA8L;

    private final CheckingMachine machine;
    private final String name;
    private final long[] words;
    private final boolean[] freed;
    private final List<Watcher> monitors = new ArrayList<>(0);
    private int spinners;

    /** In a traced run, the stack at the last write or freeing of each word. */
    private final @Nullable Throwable[] changedAt;

    /** Hears of a write before it lands. */
    interface Watcher {
        void check(int index, long old, long value);
    }

    CheckedWords(CheckingMachine machine, String name, int length) {
        this.machine = machine;
        this.name = name;
        words = new long[length];
        freed = new boolean[length];
        changedAt = new Throwable[machine.isTraced() ? length : 0];
    }

    private long read(int index) {
        if (freed[index]) {
            throw Invariant.NO_USE_AFTER_FREE.violated(name + "[" + index + "] was read while it was free"
                    + Sites.suffix(Sites.here())
                    + lastChange(index).map(change -> "; it was " + change).orElse(""));
        }
        return words[index];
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
                .map(lines -> (freed[(int) index] ? "freed at " : "last written at ") + lines);
    }

    /** The same for the first word that holds a value. */
    Optional<String> lastChangeTo(long value) {
        return IntStream.range(0, changedAt.length)
                .filter(index -> peek(index) == value)
                .boxed()
                .flatMap(index -> lastChange(index).stream())
                .findFirst();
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
        words[index] = value;
        freed[index] = false;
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
        for (int word = 0; word < count; word++) {
            read(from + word);
        }
        System.arraycopy(words, from, words, to, count);
        Arrays.fill(freed, to, to + count, false);
        note(to, count);
    }

    @Override
    public void fill(int from, int count, long value) {
        machine.plainAccess(count);
        Arrays.fill(words, from, from + count, value);
        Arrays.fill(freed, from, from + count, false);
        note(from, count);
    }

    @Override
    public void discard(int from, int count) {
        machine.plainAccess(1);
        Arrays.fill(freed, from, from + count, true);
        note(from, count);
    }

    @Override
    public long peek(int index) {
        return freed[index] ? POISON : words[index];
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
