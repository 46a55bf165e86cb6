package org.gcref.models.machine.checking;

import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.LongStream;

/**
 * An array of words, each of which may be free. A page that is all zero or all free takes no room, and is filled, copied
 * and freed in one step, so a heap of tens of millions of words costs what is written in it.
 */
final class PagedMemory {
    /** What a freed word holds: not a header, not an address, and not zero. */
    static final long POISON = 0xDEAD_DEAD_DEAD_DEA8L;

    private static final int PAGE_BITS = 10;
    private static final int PAGE_WORDS = 1 << PAGE_BITS;
    private static final int OFFSET = PAGE_WORDS - 1;

    /** The shared pages, which are never written. */
    private static final long[] ZEROS = new long[PAGE_WORDS];

    private static final long[] FREE =
            LongStream.generate(() -> POISON).limit(PAGE_WORDS).toArray();

    final int length;

    /** The last is just long enough, so that an index past the end throws. */
    private final long[][] pages;

    /** The words to which the value of the poison has been written, and which are not free. */
    private final NavigableSet<Integer> lookAlikes = new TreeSet<>();

    PagedMemory(int length) {
        this.length = length;
        pages = new long[(length >> PAGE_BITS) + 1][];
        Arrays.fill(pages, ZEROS);
        pages[length >> PAGE_BITS] = new long[length & OFFSET];
    }

    long get(int index) {
        return pages[index >> PAGE_BITS][index & OFFSET];
    }

    boolean isFree(int index) {
        return get(index) == POISON && !lookAlikes.contains(index);
    }

    void set(int index, long value) {
        own(index)[index & OFFSET] = value;
        if (value == POISON) {
            lookAlikes.add(index);
        }
    }

    /** The page of a word, which may be written. */
    private long[] own(int index) {
        long[] page = pages[index >> PAGE_BITS];
        if (page == ZEROS || page == FREE) {
            page = page.clone();
            pages[index >> PAGE_BITS] = page;
        }
        return page;
    }

    /** How many words from an index lie in its page, up to an end. */
    private static int piece(int at, int end) {
        return Math.min(end - at, PAGE_WORDS - (at & OFFSET));
    }

    /** How many words from an index on lie in pages that are all zero. It stops counting past {@code enough}. */
    int zerosFrom(int index, int enough) {
        int at = index;
        while (at - index <= enough && pages[at >> PAGE_BITS] == ZEROS) {
            at += piece(at, length);
        }
        return at - index;
    }

    /** The first free word of a range; -1 if there is none. */
    int firstFree(int from, int count) {
        int end = Objects.checkFromIndexSize(from, count, length) + count;
        for (int at = from; at < end; at += pages[at >> PAGE_BITS] == ZEROS ? piece(at, end) : 1) {
            if (isFree(at)) {
                return at;
            }
        }
        return -1;
    }

    void free(int from, int count) {
        spread(from, count, POISON);
        if (!lookAlikes.isEmpty()) {
            lookAlikes.subSet(from, from + count).clear();
        }
    }

    void fill(int from, int count, long value) {
        spread(from, count, value);
        for (int index = from; value == POISON && index < from + count; index++) {
            lookAlikes.add(index);
        }
    }

    private void spread(int from, int count, long value) {
        int end = Objects.checkFromIndexSize(from, count, length) + count;
        for (int at = from; at < end; at += piece(at, end)) {
            if ((value == 0 || value == POISON) && piece(at, end) == PAGE_WORDS) {
                pages[at >> PAGE_BITS] = value == 0 ? ZEROS : FREE;
            } else if (pages[at >> PAGE_BITS] != (value == 0 ? ZEROS : FREE) || (value != 0 && value != POISON)) {
                Arrays.fill(own(at), at & OFFSET, (at & OFFSET) + piece(at, end), value);
            }
        }
    }

    /** Copies words that are not free. The ranges may overlap. */
    void copy(int from, int to, int count) {
        Objects.checkFromIndexSize(to, count, length);
        if (!lookAlikes.isEmpty()) {
            List.copyOf(lookAlikes.subSet(from, from + count)).forEach(index -> lookAlikes.add(index - from + to));
        }
        // Piece by piece of the target, from the end at which that overwrites only what has been copied.
        for (int left = count; left > 0; ) {
            int size =
                    to <= from ? piece(to + count - left, to + count) : Math.min(left, 1 + ((to + left - 1) & OFFSET));
            int offset = to <= from ? count - left : left - size;
            copyToPage(from + offset, to + offset, size);
            left -= size;
        }
    }

    private void copyToPage(int from, int to, int count) {
        int first = piece(from, from + count);
        if (first == count && pages[from >> PAGE_BITS] != ZEROS) {
            long[] target = own(to);
            System.arraycopy(pages[from >> PAGE_BITS], from & OFFSET, target, to & OFFSET, count);
        } else if (zerosFrom(from, count) >= count) {
            spread(to, count, 0);
        } else {
            long[] words = Arrays.copyOfRange(pages[from >> PAGE_BITS], from & OFFSET, (from & OFFSET) + count);
            System.arraycopy(pages[(from >> PAGE_BITS) + 1], 0, words, first, count - first);
            System.arraycopy(words, 0, own(to), to & OFFSET, count);
        }
    }
}
