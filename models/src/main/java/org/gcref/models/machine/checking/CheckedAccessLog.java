package org.gcref.models.machine.checking;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.machine.AccessLog;

/** What a checking machine can say of its words. Only in a traced run does it know source lines. */
final class CheckedAccessLog implements AccessLog {
    /** How many words a message traces. */
    private static final int MOST_WORDS = 5;

    final boolean traced;
    private final List<CheckedWords> arrays = new ArrayList<>();

    /** The word of each array that has been peeked at last, the latest array last. */
    private final Map<CheckedWords, Integer> peeked = new LinkedHashMap<>();

    /** What each waiting thread has read in its last test. */
    private final Map<Thread, List<Read>> failedTests = new LinkedHashMap<>();

    private @Nullable Read lastRead;
    private long peeks;

    /** The number of the array that was last peeked at, and the index. */
    private int peekedArray;

    private int peekedIndex;

    private record Read(CheckedWords array, int index) {
        String word() {
            return array.name() + "[" + index + "]";
        }

        Optional<String> lastChange() {
            return array.lastChange(index);
        }
    }

    CheckedAccessLog(boolean traced) {
        this.traced = traced;
    }

    /** The number of the next array. */
    int arrays() {
        return arrays.size();
    }

    void add(CheckedWords array) {
        arrays.add(array);
    }

    long peeks() {
        return peeks;
    }

    void peeked(int array, int index) {
        peeks++;
        peekedArray = array;
        peekedIndex = index;
        if (traced) {
            peeked.remove(arrays.get(array));
            peeked.put(arrays.get(array), index);
        }
    }

    void read(CheckedWords array, int index) {
        Read read = new Read(array, index);
        lastRead = read;
        List<Read> test = failedTests.get(Thread.currentThread());
        if (test != null) {
            test.add(read);
        }
    }

    /** A wait's condition, which notes what it reads. */
    BooleanSupplier noting(BooleanSupplier condition) {
        return !traced
                ? condition
                : () -> {
                    failedTests.put(Thread.currentThread(), new ArrayList<>());
                    boolean holds = condition.getAsBoolean();
                    if (holds) {
                        failedTests.remove(Thread.currentThread());
                    }
                    return holds;
                };
    }

    private Optional<CheckedWords> array(String name) {
        return arrays.stream().filter(array -> array.name().equals(name)).findFirst();
    }

    @Override
    public Optional<String> ofHeapWord(long address) {
        return array("heap").flatMap(array -> array.lastChange(address));
    }

    @Override
    public Optional<String> ofRoot(long value) {
        return arrays.stream()
                .filter(array -> array.name().equals("roots"))
                .flatMap(array -> array.lastChangeTo(value).stream())
                .findFirst();
    }

    /** The view is trusted with a run of words only if it shows its first and its last from the two ends of one here. */
    @Override
    public int zerosAfter(int most, IntConsumer show) {
        long before = peeks;
        show.accept(0);
        int array = peekedArray;
        int first = peekedIndex;
        int zeros = peeks == before + 1 ? Math.min(most, arrays.get(array).zerosFrom(first, most) - 1) : 0;
        if (zeros > 0) {
            show.accept(zeros);
        }
        return zeros > 0 && peekedArray == array && peekedIndex == first + zeros ? zeros : 0;
    }

    @Override
    public String behind(Runnable look) {
        forgetPeeks();
        look.run();
        return ofPeeks();
    }

    void forgetPeeks() {
        if (traced) {
            peeked.clear();
        }
    }

    /** A monitor stops at what is wrong, so the last words that it has read are the ones that disagree. */
    String ofPeeks() {
        List<String> changes = new ArrayList<>();
        peeked.forEach((array, index) -> array.lastChange(index)
                .ifPresent(change -> changes.add(0, "; " + array.name() + "[" + index + "] was " + change)));
        return changes.stream().limit(MOST_WORDS).collect(Collectors.joining());
    }

    @Override
    public String lastRead() {
        return Optional.ofNullable(lastRead)
                .flatMap(last -> last.lastChange()
                        .map(change -> "; the last read was of " + last.word() + ", which was " + change))
                .orElse("");
    }

    @Override
    public String ofWaits() {
        return failedTests.values().stream()
                .flatMap(List::stream)
                .flatMap(read -> read.lastChange().map(change -> "; " + read.word() + " was " + change).stream())
                .distinct()
                .limit(MOST_WORDS)
                .collect(Collectors.joining());
    }
}
