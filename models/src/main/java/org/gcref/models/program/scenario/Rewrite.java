package org.gcref.models.program.scenario;

import java.util.List;
import java.util.regex.Pattern;

/** A replacement in a line whose words have one space between them. Its pattern ignores letter case. */
record Rewrite(Pattern pattern, String replacement) {
    /** A longer line is not rewritten, since a pattern may take time that grows with the square of its length. */
    static final int LONGEST_LINE = 1000;

    Rewrite(String pattern, String replacement) {
        this(Pattern.compile(pattern, Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CHARACTER_CLASS), replacement);
    }

    /** The words of a line, without its comment. */
    static String tidy(String line) {
        return String.join(" ", SourceText.words(line));
    }

    static String applyAll(List<Rewrite> rules, String words) {
        String text = words;
        for (Rewrite rule : rules) {
            text = text.length() > LONGEST_LINE
                    ? text
                    : tidy(rule.pattern.matcher(text).replaceAll(rule.replacement));
        }
        return text;
    }
}
