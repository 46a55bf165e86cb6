package org.gcref.models.external;

import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gcref.models.program.BadInput;
import org.gcref.spec.Option;

/** What a process says of its collector before the first request. */
record Handshake(String name, Set<Trait> traits, List<Option> options) {
    private static final String GREETING = "gcref-protocol 1";
    private static final Pattern WORD = Pattern.compile("[a-z0-9]+(-[a-z0-9]+)*");
    private static final int MAX_LINES = 64;

    /** What can be declared, each after its own keyword. */
    enum Trait {
        MINOR("supports"),

        COUNTING("supports"),
        REOPENING("supports"),
        UNMOVED("guarantees"),
        PRECISE("retention"),
        CONSERVATIVE("retention");

        private final String keyword;

        Trait(String keyword) {
            this.keyword = keyword;
        }

        String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    boolean has(Trait trait) {
        return traits.contains(trait);
    }

    static Handshake read(AdapterProcess child, Duration patience) {
        try {
            String first = child.receive(patience);
            if (!first.equals(GREETING)) {
                throw AdapterProcess.malformed(
                        first,
                        first.startsWith("gcref-protocol")
                                ? "this gcref speaks only '" + GREETING + "'"
                                : "its first line must be '" + GREETING
                                        + "', and any logging belongs on standard error");
            }
            List<String> lines = new ArrayList<>();
            for (String line = child.receive(patience); !line.equals("ready"); line = child.receive(patience)) {
                if (lines.size() == MAX_LINES) {
                    throw AdapterProcess.malformed(
                            line, "'ready' must end the handshake within " + MAX_LINES + " lines");
                }
                lines.add(line);
            }
            return parse(lines);
        } catch (AdapterProcess.Gone gone) {
            throw new BadInput("gcref: there was no handshake"
                    + (gone.isSilent() ? " (is the output flushed after 'ready'?)" : "") + ": " + gone.getMessage());
        }
    }

    private static Handshake parse(List<String> lines) {
        String name = "";
        Set<Trait> traits = EnumSet.noneOf(Trait.class);
        List<Option> options = new ArrayList<>();
        for (String line : lines) {
            List<String> words = List.of(line.split("\\s+", -1));
            if (words.size() < 2 || !words.stream().allMatch(WORD.asMatchPredicate())) {
                throw AdapterProcess.malformed(
                        line, "a line of the handshake is a keyword and then lower-case words, which may have hyphens");
            }
            List<String> rest = words.subList(1, words.size());
            if (words.get(0).equals("name") && rest.size() == 1) {
                name = rest.get(0);
            } else if (words.get(0).equals("option") && rest.size() > 1) {
                options.add(Option.choice(
                        rest.get(0),
                        "An option of the process.",
                        rest.get(1),
                        rest.subList(2, rest.size()).toArray(String[]::new)));
            } else {
                rest.forEach(word -> traits.add(trait(words.get(0), word, line)));
            }
        }
        if (name.isEmpty() || traits.contains(Trait.PRECISE) == traits.contains(Trait.CONSERVATIVE)) {
            throw AdapterProcess.malformed(
                    "ready",
                    "before that it must give 'name NAME', and one of 'retention precise' and 'retention conservative'");
        }
        return new Handshake(name, traits, options);
    }

    private static Trait trait(String keyword, String word, String line) {
        return Stream.of(Trait.values())
                .filter(trait -> trait.keyword.equals(keyword) && trait.word().equals(word))
                .findFirst()
                .orElseThrow(() -> AdapterProcess.malformed(
                        line,
                        "it may say 'name NAME', 'option KEY VALUE...', "
                                + Stream.of(Trait.values())
                                        .map(trait -> "'" + trait.keyword + " " + trait.word() + "'")
                                        .collect(Collectors.joining(", "))));
    }
}
