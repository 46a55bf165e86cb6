package org.gcref.concurrent.policy.marksweep;

import java.util.function.LongConsumer;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.ThreadOwned;

/** One marker's {@linkplain MarkStackEntry entries} that wait to be scanned, and for the monitors the one that it is scanning. */
@ThreadOwned
final class MarkStack {
    private final Machine machine;
    private final long[] entries;
    private int depth;

    /** It is an empty range between two quanta. */
    private long inHand;

    MarkStack(Machine machine, int capacity) {
        this.machine = machine;
        entries = new long[capacity];
    }

    void begin() {
        machine.own(this);
    }

    void end() {
        machine.disown(this);
    }

    int capacity() {
        return entries.length;
    }

    int depth() {
        return depth;
    }

    void push(long entry) {
        entries[depth++] = entry;
    }

    boolean hasFieldsOnTop() {
        return depth > 0 && MarkStackEntry.isFields(entries[depth - 1]);
    }

    long top() {
        return entries[depth - 1];
    }

    /** The last field of the top entry has been scanned, and has led to this one. There must be room for an entry. */
    void replaceLastField(int field) {
        long entry = entries[--depth];
        if (MarkStackEntry.length(entry) > 1) {
            push(MarkStackEntry.before(entry, MarkStackEntry.length(entry) - 1));
        }
        push(MarkStackEntry.ofFields(field, field + 1));
    }

    /** Takes the top entry in hand. */
    long pop() {
        inHand = entries[--depth];
        return inHand;
    }

    /** The same, but of a longer range only the first words. A page is not divided. */
    long popPiece(int words) {
        long entry = pop();
        if (!MarkStackEntry.isPage(entry) && MarkStackEntry.length(entry) > words) {
            push(MarkStackEntry.after(entry, words));
            inHand = MarkStackEntry.before(entry, words);
        }
        return inHand;
    }

    /** Takes in hand a range that has not been on the stack. */
    void hold(long entry) {
        inHand = entry;
    }

    void holdNothing() {
        inHand = 0;
    }

    /** Gives up the older half if nothing is on offer yet. In a depth-first trace those entries lead furthest. */
    boolean offerHalfTo(SharedMarkWork shared) {
        int half = depth / 2;
        if (half == 0 || !shared.offer(entries, half)) {
            return false;
        }
        depth -= half;
        System.arraycopy(entries, half, entries, 0, depth);
        return true;
    }

    /** Fills the stack, which must be empty, with what is on offer. Says whether there was anything. */
    boolean takeFrom(SharedMarkWork shared) {
        depth = shared.take(entries);
        return depth > 0;
    }

    /** The entries that wait or are in hand. */
    void peekEntries(LongConsumer reader) {
        for (int index = 0; index < depth; index++) {
            reader.accept(entries[index]);
        }
        if (inHand != 0) {
            reader.accept(inHand);
        }
    }
}
