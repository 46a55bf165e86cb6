package org.gcref.models.program.scenario;

import java.math.BigInteger;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Other ways of writing a line that can mean only one thing. Each rule matches only text that is no statement as it
 * stands, so no rule changes the meaning of one that is.
 */
final class Spellings {
    /** Punctuation, a number that is not plain, or a word of one of the phrases. */
    private static final Pattern SUSPECT = Pattern.compile(
            "(?i)[,;(){}]|[^\\s=!]!?=|=[^\\s=]|\\S:(\\s|$)|\\s:\\S|[0-9][_xel]|full|major|all\\b|new|times|do|end\\s*\\S|(heap|live)\\s*=");

    private static final String CONSTRUCTOR = "(?:mutable|immutable|thunk|weak|pinned)";
    private static final Pattern NUMBER = Pattern.compile(
            "(?i)(?<![^\\s*])([-+]?)(?:0x([0-9a-f_]{1,20})|([0-9][0-9_]{0,30})(?:e([0-9]))?)l?(?![^\\s*])");

    private static final List<Rewrite> RULES = List.of(
            new Rewrite("\\s*;$", ""),
            new Rewrite("^\\}$|^end\\s*(repeat|thread|unroll)$", "end"),
            new Rewrite("^((?:repeat|thread|unroll)\\b.*?)\\s*[:{]$", "$1"),
            // Elsewhere 1,000 might be two numbers.
            new Rewrite("(?<=^(?:heap|repeat|expect live)[ =(:]{1,4}[0-9,]{1,20}),(?=[0-9]{3}\\b)", ""),
            new Rewrite("^([^()]*\\w) ?\\(([^()]*)\\)$", "$1 $2"),
            new Rewrite("(?<![0-9]),|,(?![0-9]{3}\\b)", " "),
            new Rewrite("(?<![-+*<>:=!])(==|!=|=)(?![=>])", " $1 "),
            new Rewrite("^(heap|expect live) ?(?:==|=|:) ?", "$1 "),
            new Rewrite("= new (" + CONSTRUCTOR + ")\\b", "= $1"),
            new Rewrite("(= (?:immutable|thunk)\\b[^:]*?)(?:: | :(?! )|:$)", "$1 : "),
            new Rewrite("^collect (?:full|major|all)$", "collect"),
            new Rewrite("^(repeat \\S+) (?:times|do)$", "$1"));

    /** Lines that were not suspect, by their hashes. Generated programs repeat a few. A racing write only loses one. */
    private static final @Nullable String[] PLAIN = new String[1 << 10];

    private static final int LONGEST_PLAIN = 80;

    private Spellings() {}

    /** A line as the parser wants it, with its indentation and its comment; the same line if it is so already. */
    static String standard(String line) {
        int place = line.hashCode() & (PLAIN.length - 1);
        if (line.equals(PLAIN[place])) {
            return line;
        }
        int comment = line.indexOf('#');
        String code = comment < 0 ? line : line.substring(0, comment);
        if (!SUSPECT.matcher(code).find()) {
            PLAIN[place] = line.length() <= LONGEST_PLAIN ? line : null;
            return line;
        }
        String words = Rewrite.tidy(code);
        String rewritten = NUMBER.matcher(Rewrite.applyAll(RULES, words)).replaceAll(Spellings::decimal);
        return rewritten.equals(words)
                ? line
                : line.substring(0, line.length() - line.stripLeading().length())
                        + rewritten
                        + (comment < 0 ? "" : "  " + line.substring(comment));
    }

    private static String decimal(MatchResult number) {
        String hex = number.group(2);
        String digits = (hex != null ? hex : String.valueOf(number.group(3))).replace("_", "");
        String exponent = number.group(4);
        if (digits.isEmpty() || Line.isInteger(number.group())) {
            return number.group();
        }
        BigInteger value = new BigInteger(digits, hex != null ? 16 : 10)
                .multiply(BigInteger.TEN.pow(exponent == null ? 0 : Integer.parseInt(exponent)));
        // Sixteen hexadecimal digits are the bits of a word.
        return number.group(1)
                + (hex != null && value.bitLength() == Long.SIZE && "".equals(number.group(1))
                        ? Long.toString(value.longValue())
                        : value.toString());
    }
}
