package org.gcref.models.program.scenario;

import java.util.List;
import java.util.stream.Collectors;

/** The words of one line, taken from left to right. */
final class Line {
    private static final int LONGEST_QUOTE = 40;

    private final String file;
    private final int number;
    private final List<String> words;
    private int next;

    Line(String file, int number, String text) {
        this.file = file;
        this.number = number;
        words = SourceText.words(text);
    }

    int number() {
        return number;
    }

    boolean hasMore() {
        return next < words.size();
    }

    /** The word that lies this far ahead, or "" past the end. */
    String peek(int ahead) {
        return next + ahead < words.size() ? words.get(next + ahead) : "";
    }

    /** Takes the next word if it is this keyword, in any letter case. */
    boolean accept(String keyword) {
        boolean found = peek(0).equalsIgnoreCase(keyword);
        next += found ? 1 : 0;
        return found;
    }

    /** Takes a word that the statement's {@code form} requires. */
    String take(String form) {
        if (!hasMore()) {
            throw mistake("the line ends too soon", "write " + form);
        }
        return words.get(next++);
    }

    /** Takes a keyword that the statement's {@code form} requires. */
    void require(String keyword, String form) {
        String word = take(form);
        if (!word.equalsIgnoreCase(keyword)) {
            throw mistake("unexpected " + quote(word), "write " + form);
        }
    }

    void end(String form) {
        if (hasMore()) {
            throw mistake("unexpected " + quote(peek(0)), "write " + form);
        }
    }

    /** Takes a number that is not negative. */
    long count(String form) {
        String word = take(form);
        long count = integer(word, "write " + form);
        if (count < 0) {
            throw mistake(quote(word) + " is negative", "write " + form);
        }
        return count;
    }

    long integer(String word, String hint) {
        if (!isInteger(word)) {
            throw mistake(quote(word) + " is not a whole number", hint);
        }
        try {
            return Long.parseLong(word);
        } catch (NumberFormatException e) {
            throw mistake(quote(word) + " does not fit in 64 bits", "numbers run from -2^63 to 2^63 - 1");
        }
    }

    static boolean isInteger(String word) {
        return isDigits(word.startsWith("-") || word.startsWith("+") ? word.substring(1) : word);
    }

    static boolean isDigits(String word) {
        for (int i = 0; i < word.length(); i++) {
            if (word.charAt(i) < '0' || word.charAt(i) > '9') {
                return false;
            }
        }
        return !word.isEmpty();
    }

    /** Its words, with one in place of another. */
    String with(String old, String replacement) {
        return words.stream().map(word -> word.equals(old) ? replacement : word).collect(Collectors.joining(" "));
    }

    Mistake mistake(String cause, String hint) {
        return new Mistake(file, number, cause, hint);
    }

    /** A user's word, made short and safe to print. */
    static String quote(String word) {
        String shown = word.length() > LONGEST_QUOTE ? word.substring(0, LONGEST_QUOTE) + "..." : word;
        return "'" + printable(shown) + "'";
    }

    static String printable(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Cf}]", "?");
    }
}
