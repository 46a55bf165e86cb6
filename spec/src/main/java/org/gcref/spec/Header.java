package org.gcref.spec;

import org.gcref.spec.qual.Address;

/**
 * The object format: one header word, then data words, then pointers. The last pointer is the <em>tail</em>.
 *
 * <pre>
 *               63        37 36        10 9     6    5    4  3 2   0
 * object       | pointers   | data words | flags | elided |kind|  1  |
 *               63            33 32                           3
 * indirection  | value          | words that the thunk covered |  2  |
 * forwarded    | copy           | words that the object covered|  3  |
 * filler       | words          |                              |  4  |
 * </pre>
 *
 * <p>An object whose tail is <em>elided</em> does not store its last pointer: the tail starts in the word after it.
 * Indirections and forwarding pointers remember the size of what they overwrote, so a linear scan can cross the hole.
 * Bit 32 of an indirection says that it is a <em>proxy</em>, which leads from the global heap into a local one.
 * Tag 0 is never valid, so blank memory is not mistaken for an object. Tags 5 to 7 and the flags are a collector's own.
 */
public final class Header {
    /** The most pointers, and the most data words, that one object can have. */
    public static final int MAX_FIELDS = (1 << 27) - 1;

    /** The bits that say what a header word is. */
    public static final long TAG_MASK = 7;

    /** The four bits of an object's header that a collector may use as it likes. The judges ignore them. */
    public static final long FLAGS = 0xF << 6;

    /** The size of a weak pointer. */
    public static final int WEAK_WORDS = 3;

    private static final long OBJECT = 1;
    private static final long INDIRECTION = 2;
    private static final long FORWARDED = 3;
    private static final long FILLER = 4;
    private static final long ELIDED = 1 << 5;
    private static final int KIND_SHIFT = 3;
    private static final int DATA_SHIFT = 10;
    private static final int POINTERS_SHIFT = 37;
    private static final int HOLE_SHIFT = 3;
    private static final int HOLE_MASK = (1 << 29) - 1;
    private static final long PROXY = 1L << 32;
    private static final int TARGET_SHIFT = 33;

    private Header() {}

    /** Whether the format can describe an object with these counts. */
    public static boolean fits(long pointers, long dataWords) {
        return pointers >= 0 && pointers <= MAX_FIELDS && dataWords >= 0 && dataWords <= MAX_FIELDS;
    }

    /** The header of a new object, whose counts must {@linkplain #fits fit}. */
    public static long object(Kind kind, int pointers, int dataWords) {
        return OBJECT
                | (long) kind.code() << KIND_SHIFT
                | (long) dataWords << DATA_SHIFT
                | (long) pointers << POINTERS_SHIFT;
    }

    /** What replaces the header of an updated thunk that covered {@code words}. */
    public static long indirection(@Address int value, int words) {
        return INDIRECTION | (long) words << HOLE_SHIFT | (long) value << TARGET_SHIFT;
    }

    /** The header of a proxy of {@code words}. It is an indirection too. */
    public static long proxy(@Address int target, int words) {
        return indirection(target, words) | PROXY;
    }

    public static boolean isProxy(long header) {
        return (header & (TAG_MASK | PROXY)) == (INDIRECTION | PROXY);
    }

    /** What replaces the header of an evacuated object that covered {@code words}. */
    public static long forwarded(@Address int copy, int words) {
        return FORWARDED | (long) words << HOLE_SHIFT | (long) copy << TARGET_SHIFT;
    }

    /** The first word of {@code words} unused ones between objects. */
    public static long filler(int words) {
        return FILLER | (long) words << TARGET_SHIFT;
    }

    public static boolean isObject(long header) {
        return (header & TAG_MASK) == OBJECT;
    }

    public static boolean isIndirection(long header) {
        return (header & TAG_MASK) == INDIRECTION;
    }

    public static boolean isForwarded(long header) {
        return (header & TAG_MASK) == FORWARDED;
    }

    public static boolean isFiller(long header) {
        return (header & TAG_MASK) == FILLER;
    }

    /** Whether this is the header of an object of the given kind. */
    public static boolean is(long header, Kind kind) {
        return (header & (TAG_MASK | 3 << KIND_SHIFT)) == object(kind, 0, 0);
    }

    /** Where an indirection or a forwarding pointer leads. */
    public static @Address int target(long header) {
        return Addresses.of(header >>> TARGET_SHIFT);
    }

    /** How many pointers an object has, an elided tail included. */
    public static int pointers(long header) {
        return (int) (header >>> POINTERS_SHIFT);
    }

    public static int dataWords(long header) {
        return (int) (header >>> DATA_SHIFT) & MAX_FIELDS;
    }

    public static boolean isTailElided(long header) {
        return (header & ELIDED) != 0;
    }

    public static long withTailElided(long header) {
        return header | ELIDED;
    }

    public static long withTailStored(long header) {
        return header & ~ELIDED;
    }

    /** An object's header as it was at allocation: kind and counts, without flags or elision. */
    public static long shape(long header) {
        return header & ~(FLAGS | ELIDED);
    }

    /** The words that an object takes when its tail is stored. */
    public static int fullSize(long header) {
        return 1 + dataWords(header) + pointers(header);
    }

    /** The words that an object takes as it is. */
    public static int size(long header) {
        return fullSize(header) - (isTailElided(header) ? 1 : 0);
    }

    /** The distance to the next header in a linear scan, for an object, indirection, forwarding pointer or filler. */
    public static int extent(long header) {
        if (isObject(header)) {
            return size(header);
        }
        return isFiller(header) ? (int) (header >>> TARGET_SHIFT) : (int) (header >>> HOLE_SHIFT) & HOLE_MASK;
    }

    /** The address of an object's data word. */
    public static @Address int dataAddress(@Address int object, int index) {
        return Addresses.plus(object, 1 + index);
    }

    public static @Address int weakKeyAddress(@Address int weak) {
        return dataAddress(weak, 0);
    }

    public static @Address int weakValueAddress(@Address int weak) {
        return dataAddress(weak, 1);
    }

    /** The address of an object's pointer field; for an elided tail, the address of the tail itself. */
    public static @Address int fieldAddress(@Address int object, long header, int field) {
        return Addresses.plus(object, 1 + dataWords(header) + field);
    }

    /** Whether the given pointer field is an elided tail. */
    public static boolean isElided(long header, int field) {
        return isTailElided(header) && field == pointers(header) - 1;
    }

    /** Says in words what a header holds, for messages. */
    public static String describe(long header) {
        if (is(header, Kind.WEAK) && fullSize(header) == WEAK_WORDS) {
            return "weak";
        }
        for (Kind kind : Kind.values()) {
            if (is(header, kind)) {
                return kind + " " + pointers(header) + " " + dataWords(header)
                        + (isTailElided(header) ? " with its tail elided" : "");
            }
        }
        if (isIndirection(header) || isForwarded(header)) {
            return (isProxy(header)
                            ? "a proxy for "
                            : isIndirection(header) ? "an indirection to " : "a forwarding pointer to ")
                    + target(header);
        }
        return isFiller(header) ? "a filler of " + extent(header) + " words" : "the word 0x" + Long.toHexString(header);
    }
}
