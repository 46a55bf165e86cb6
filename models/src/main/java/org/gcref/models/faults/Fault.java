package org.gcref.models.faults;

import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.gcref.models.judge.Subject;
import org.gcref.models.run.BadInput;
import org.gcref.spec.Invariant;

/**
 * One mistake in a collector's source.
 *
 * @param origin the file of the catalogue that it is in
 * @param invariant what the gate reports
 * @param lines the most lines that its failure may have once it is shrunk, if that is promised
 */
public record Fault(
        String name,
        String origin,
        String collector,
        Invariant invariant,
        OptionalInt lines,
        String why,
        List<Edit> edits) {
    private static final Pattern TOKEN = Pattern.compile("\\w+|\\S");

    /** Replaces text that occurs exactly once in a file, white space apart. */
    public record Edit(String file, String old, String replacement) {}

    /**
     * The files that the edits change.
     *
     * @throws BadInput if one no longer applies
     */
    public Map<String, String> apply(Map<String, String> sources) {
        Map<String, String> edited = new TreeMap<>();
        for (Edit edit : edits) {
            String text = edited.getOrDefault(edit.file(), sources.getOrDefault(edit.file(), ""));
            Pattern old = Pattern.compile(TOKEN.matcher(edit.old())
                    .results()
                    .map(token -> Pattern.quote(token.group()))
                    .collect(Collectors.joining("\\s*")));
            long places = old.matcher(text).results().count();
            if (places != 1) {
                throw new BadInput("it does not apply: " + edit.file() + " has this " + places + " times, not once: "
                        + edit.old().strip());
            }
            edited.put(edit.file(), old.matcher(text).replaceFirst(Matcher.quoteReplacement(edit.replacement())));
        }
        return edited;
    }

    public boolean isIn(Subject subject) {
        return subject.name().equals(collector);
    }

    @Override
    public String toString() {
        return name;
    }
}
