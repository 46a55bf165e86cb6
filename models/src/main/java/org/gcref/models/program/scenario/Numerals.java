package org.gcref.models.program.scenario;

import java.util.List;
import java.util.regex.Pattern;

/** The numbers in the text of a scenario. A size and the indices just below it belong together, and change together. */
public final class Numerals {
    private static final Pattern NUMBER = Pattern.compile("(?<![\\w$-])[0-9]{1,12}(?![0-9])");

    /** How far below a size an index may be, and how far above it a count, to be taken for the same number. */
    private static final int NEAR = 2;

    /** Numbers below this are too common to belong together. */
    private static final int LEAST_TIED = 6;

    private Numerals() {}

    public static List<Long> in(String line) {
        return NUMBER.matcher(line)
                .results()
                .map(number -> Long.parseLong(number.group()))
                .toList();
    }

    /** Changes one of the numbers {@link #in} a line. */
    public static String replace(String line, int index, long value) {
        int[] next = {0};
        return NUMBER.matcher(line).replaceAll(number -> next[0]++ == index ? Long.toString(value) : number.group());
    }

    /** Moves a number to another value, and with it those that belong to it. */
    public static String move(String line, long from, long to) {
        return NUMBER.matcher(line).replaceAll(number -> {
            long value = Long.parseLong(number.group());
            boolean tied = value == from || (isTied(from) && isTied(value) && Math.abs(value - from) <= NEAR);
            return Long.toString(tied ? Math.max(0, value + to - from) : value);
        });
    }

    public static boolean isTied(long number) {
        return number >= LEAST_TIED;
    }
}
