package org.gcref.concurrent.runtime.weak;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.gcref.concurrent.util.SpinLock;
import org.gcref.concurrent.util.TableShrinkPolicy;
import org.gcref.spec.Addresses;
import org.gcref.spec.Entry;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.Cell;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;

/** A growing list of pointers, each with a number. Mutators add and take under a lock; a stop needs none. */
public final class ReferenceList {
    private static final int SIZE = 0;
    private static final int SETTLED = 1;
    private static final int FIRST_CAPACITY = 2;

    private final Machine machine;
    private final String name;
    private final SpinLock lock;
    private final Words counts;
    private final Cell<Columns> columns;

    /** The pointers beyond the size are null, so that column can serve as root slots. */
    private record Columns(Words pointers, Words numbers) {}

    ReferenceList(Machine machine, String name) {
        this.machine = machine;
        this.name = name;
        lock = new SpinLock(machine, name + ".lock");
        counts = machine.words(name + ".counts", 2);
        columns = machine.cell(name, allocate(machine, name, FIRST_CAPACITY));
    }

    private static Columns allocate(Machine machine, String name, int capacity) {
        return new Columns(machine.words(name, capacity), machine.words(name + ".numbers", capacity));
    }

    /** For a stop, or under the lock. An empty list costs no synchronising access. */
    int size() {
        return (int) counts.get(SIZE);
    }

    public void add(Entry entry) {
        lock.lock();
        addWhileAlone(List.of(entry));
        lock.unlock();
    }

    void addWhileAlone(List<Entry> entries) {
        if (entries.isEmpty()) {
            return;
        }
        int size = size();
        Columns current = columns.get();
        if (size + entries.size() > current.pointers().length()) {
            current = resize(current, 2 * (size + entries.size()));
        }
        for (Entry entry : entries) {
            current.pointers().set(size, entry.pointer());
            current.numbers().set(size++, entry.number());
        }
        counts.set(SIZE, size);
    }

    private Columns resize(Columns current, int capacity) {
        Columns longer = allocate(machine, name, capacity);
        int size = size();
        for (int index = 0; index < size; index++) {
            longer.pointers().set(index, current.pointers().get(index));
            longer.numbers().set(index, current.numbers().get(index));
        }
        columns.set(longer);
        return longer;
    }

    /** Takes the last entry, if there is one. */
    public Optional<Entry> take() {
        lock.lock();
        List<Entry> last = removeFrom(Math.max(0, size() - 1));
        lock.unlock();
        return last.stream().findFirst();
    }

    /** The entries that a collection must look at, while mutators may be adding more. */
    public List<Entry> snapshot(Scope scope) {
        lock.lock();
        List<Entry> entries = from(first(scope));
        lock.unlock();
        return entries;
    }

    /** Takes out the entries that a collection must look at. */
    List<Entry> detach(Scope scope) {
        counts.set(SETTLED, first(scope));
        return removeFrom(first(scope));
    }

    private int first(Scope scope) {
        return scope == Scope.FULL ? 0 : (int) counts.get(SETTLED);
    }

    /** Puts back what is left of them. The settled ones go first, where no minor collection looks again. */
    void reattach(List<Entry> entries, Predicate<Entry> settled) {
        addWhileAlone(entries.stream().filter(settled).toList());
        counts.set(SETTLED, size());
        addWhileAlone(entries.stream().filter(settled.negate()).toList());
    }

    private List<Entry> from(int first) {
        if (first == size()) {
            return List.of();
        }
        Columns current = columns.get();
        return IntStream.range(first, size())
                .mapToObj(index -> new Entry(
                        current.numbers().get(index), current.pointers().getPointer(index)))
                .toList();
    }

    private List<Entry> removeFrom(int first) {
        List<Entry> entries = from(first);
        if (!entries.isEmpty()) {
            columns.get().pointers().fill(first, entries.size(), Addresses.NULL);
            counts.set(SIZE, first);
        }
        return entries;
    }

    /** The pointers as root slots. The world must be stopped. */
    public List<Words> roots() {
        if (size() == 0) {
            return List.of();
        }
        Columns current = columns.get();
        boolean shrinks = TableShrinkPolicy.isFarTooLarge(current.pointers().length(), size());
        return List.of((shrinks ? resize(current, TableShrinkPolicy.roomFor(size())) : current).pointers());
    }

    /** The entries that no minor collection looks at. */
    List<Entry> peekSettled() {
        return peek().subList(0, (int) counts.peek(SETTLED));
    }

    public List<Entry> peek() {
        if (counts.peek(SIZE) == 0) {
            return List.of();
        }
        Columns current = columns.peek();
        return IntStream.range(0, (int) counts.peek(SIZE))
                .mapToObj(index -> new Entry(
                        current.numbers().peek(index), current.pointers().peekPointer(index)))
                .toList();
    }
}
