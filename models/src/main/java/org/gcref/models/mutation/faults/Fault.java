package org.gcref.models.mutation.faults;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.BadInput;
import org.gcref.models.program.scenario.SourceText;
import org.gcref.spec.Invariant;

/**
 * One mistake in a collector's source.
 *
 * @param origin the part of the catalogue that it is in, or the path of a user's file
 * @param invariant what its author expects the gate to report
 * @param lines the most lines that its failure may have once it is shrunk, if that is promised
 */
public record Fault(
        String name,
        String origin,
        String collector,
        Optional<Invariant> invariant,
        OptionalInt lines,
        String why,
        List<Edit> edits) {

    /** Replaces text that occurs exactly once in a file, white space apart. */
    public record Edit(String file, String old, String replacement) {
        private static final Pattern TOKEN = Pattern.compile("\\w+|\\S");

        private Matcher in(String text) {
            return Pattern.compile(TOKEN.matcher(old)
                            .results()
                            .map(token -> Pattern.quote(token.group()))
                            .collect(Collectors.joining("\\s*+")))
                    .matcher(text);
        }

        /** The one path that is or ends with the file's; failing that, that of the one file that has the old text, and its name if there is a choice. */
        private String locate(Map<String, String> sources) {
            if (sources.containsKey(file)) {
                return file;
            }
            String name = "/" + file.substring(file.lastIndexOf('/') + 1);
            // Text that has gone from a named file may be in another by chance, where the edit would be a different
            // fault.
            List<String> called = endingIn("/" + file, List.copyOf(sources.keySet()));
            if (called.size() == 1) {
                return called.get(0);
            }
            List<String> having = sources.entrySet().stream()
                    .filter(source -> in(source.getValue()).find())
                    .<String>map(Map.Entry::getKey)
                    .toList();
            List<String> named = having.size() == 1 ? having : endingIn(name, having);
            if (named.size() != 1) {
                throw new BadInput("it does not apply: there is no source file " + file
                        + (having.isEmpty()
                                ? ", and no other has: " + old
                                : "; the text is in "
                                        + String.join(", ", having.subList(0, Math.min(3, having.size())))));
            }
            return named.get(0);
        }

        private static List<String> endingIn(String suffix, List<String> paths) {
            return paths.stream().filter(path -> path.endsWith(suffix)).toList();
        }
    }

    /**
     * The files that the edits change.
     *
     * @throws BadInput if one no longer applies
     */
    public Map<String, String> apply(Map<String, String> sources) {
        Map<String, String> edited = new TreeMap<>();
        for (Edit edit : edits) {
            String file = edit.locate(sources);
            String text = edited.getOrDefault(file, sources.getOrDefault(file, ""));
            long places = edit.in(text).results().count();
            if (places != 1) {
                throw new BadInput(
                        "it does not apply: " + file + " has this " + places + " times, not once: " + edit.old());
            }
            // The line ends stay, so that a line in a message is that of the real file.
            edited.put(
                    file,
                    edit.in(text)
                            .replaceFirst(old -> Matcher.quoteReplacement(
                                    edit.replacement() + old.group().replaceAll("[^\n]", ""))));
        }
        return edited;
    }

    /** The files that its edits name, for a collector that is not built in. They lie relative to the fault's own. */
    Map<String, String> sourcesOnDisk() {
        Map<String, String> sources = new TreeMap<>();
        for (Edit edit : edits) {
            Path file = Path.of(origin).resolveSibling(edit.file());
            sources.put(edit.file(), String.join("\n", SourceText.read(file)));
        }
        return sources;
    }

    public boolean isIn(Subject subject) {
        return subject.name().equals(collector);
    }

    @Override
    public String toString() {
        return name;
    }
}
