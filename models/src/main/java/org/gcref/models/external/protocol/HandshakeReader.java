package org.gcref.models.external.protocol;

import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gcref.models.program.BadInput;
import org.gcref.spec.Option;

/** Reads a handshake, and says what is wrong with a bad one. */
final class HandshakeReader {
    private static final List<String> GREETINGS = List.of("gcref-protocol 1", "gcref-protocol 2");
    private static final Pattern WORD = Pattern.compile("[a-z0-9]+(-[a-z0-9]+)*");
    private static final Set<String> STANDARD_KINDS = Set.of("full", "minor", "step");
    private static final int MAX_LINES_1 = 64;
    private static final int MAX_LINES = 256;

    private final int version;
    private final Set<Trait> traits = EnumSet.noneOf(Trait.class);
    private final List<Option> options = new ArrayList<>();
    private final Map<String, Boolean> collections = new LinkedHashMap<>();
    private final List<Long> thresholds = new ArrayList<>();
    private final Map<Handshake.Figure, Long> figures = new EnumMap<>(Handshake.Figure.class);
    private String name = "";

    private HandshakeReader(int version) {
        this.version = version;
    }

    static Handshake read(AdapterProcess child, Duration patience) {
        try {
            String first = child.receive(patience);
            if (!GREETINGS.contains(first)) {
                throw AdapterProcess.malformed(
                        first,
                        first.startsWith("gcref-protocol")
                                ? "this gcref speaks only versions 1 and 2"
                                : "its first line must be 'gcref-protocol 1' or 'gcref-protocol 2', and any logging belongs on standard error");
            }
            HandshakeReader reader = new HandshakeReader(1 + GREETINGS.indexOf(first));
            int most = reader.version == 1 ? MAX_LINES_1 : MAX_LINES;
            int lines = 0;
            for (String line = child.receive(patience); !line.equals("ready"); line = child.receive(patience)) {
                if (lines++ == most) {
                    throw AdapterProcess.malformed(line, "'ready' must end the handshake within " + most + " lines");
                }
                reader.add(line);
            }
            return reader.finish();
        } catch (AdapterProcess.Gone gone) {
            throw new BadInput("gcref: there was no handshake"
                    + (gone.isSilent() ? " (is the output flushed after 'ready'?)" : "") + ": " + gone.getMessage());
        }
    }

    private void add(String line) {
        List<String> words = List.of(line.split("\\s+", -1));
        if (words.size() < 2 || !words.stream().allMatch(WORD.asMatchPredicate())) {
            throw AdapterProcess.malformed(
                    line, "a line of the handshake is a keyword and then lower-case words, which may have hyphens");
        }
        String keyword = words.get(0);
        List<String> rest = words.subList(1, words.size());
        if (keyword.equals("name") && rest.size() == 1) {
            name = rest.get(0);
        } else if (keyword.equals("option") && rest.size() > 1) {
            options.add(Option.choice(
                    rest.get(0),
                    "An option of the process.",
                    rest.get(1),
                    rest.subList(2, rest.size()).toArray(String[]::new)));
        } else if (version == 1 || !addDetail(keyword, rest, line)) {
            rest.forEach(word -> traits.add(trait(keyword, word, line)));
        }
    }

    /** Adds a line that only version 2 has, and says whether it was one. */
    private boolean addDetail(String keyword, List<String> rest, String line) {
        if (keyword.equals("collection")) {
            if (rest.size() != 2
                    || !Set.of("full", "partial").contains(rest.get(1))
                    || STANDARD_KINDS.contains(rest.get(0))
                    || rest.get(0).length() > 32) {
                throw AdapterProcess.malformed(
                        line,
                        "write 'collection NAME full' or 'collection NAME partial'; a name has at most 32 letters, and is not full, minor or step");
            }
            collections.put(rest.get(0), rest.get(1).equals("full"));
            return true;
        }
        if (keyword.equals("threshold")) {
            for (String size : rest.size() == 1 ? rest : rest.subList(1, rest.size())) {
                thresholds.add(number(size, 1, 1L << 30, line, "threshold NAME BYTES..."));
            }
            return true;
        }
        for (Handshake.Figure figure : Handshake.Figure.values()) {
            if (figure.word().equals(keyword)) {
                figures.put(figure, number(String.join(" ", rest), figure.least, figure.most, line, keyword + " N"));
                return true;
            }
        }
        return false;
    }

    private static long number(String word, long least, long most, String line, String form) {
        long number = word.matches("[0-9]{1,18}") ? Long.parseLong(word) : -1;
        if (number < least || number > most) {
            throw AdapterProcess.malformed(line, "write '" + form + "', with a number from " + least + " to " + most);
        }
        return number;
    }

    private Trait trait(String keyword, String word, String line) {
        Optional<Trait> named = Stream.of(Trait.values())
                .filter(trait -> trait.toString().equals(keyword + " " + word))
                .findFirst();
        if (named.isPresent() && named.get().since <= version) {
            return named.get();
        }
        List<String> words = Stream.of(Trait.values())
                .filter(trait -> trait.keyword.equals(keyword) && trait.since <= version)
                .map(Trait::word)
                .toList();
        throw AdapterProcess.malformed(
                line,
                named.isPresent()
                        ? "'" + named.get() + "' needs 'gcref-protocol 2'"
                        : !words.isEmpty()
                                ? "it may say, after '" + keyword + "': " + String.join(", ", words)
                                : "it may say 'name NAME', 'option KEY VALUE...', 'retention', 'guarantees' and 'supports'"
                                        + (version == 1
                                                ? ""
                                                : ", and 'collection', 'threshold', 'minimum-heap', 'share', 'lag' and 'effort'"));
    }

    private Handshake finish() {
        require(
                !name.isEmpty() && traits.contains(Trait.PRECISE) != traits.contains(Trait.CONSERVATIVE),
                "it must give 'name NAME', and one of 'retention precise' and 'retention conservative'");
        for (Trait trait : traits) {
            trait.prerequisite()
                    .ifPresent(needed -> require(traits.contains(needed), "'" + trait + "' needs '" + needed + "'"));
        }
        require(
                figures.containsKey(Handshake.Figure.MINIMUM_HEAP)
                        || !(traits.contains(Trait.OUT_OF_MEMORY) || figures.containsKey(Handshake.Figure.SHARE)),
                "'supports out-of-memory' and 'share' need 'minimum-heap BYTES'");
        return new Handshake(version, name, traits, options, collections, thresholds, figures);
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw AdapterProcess.malformed("ready", "before that " + otherwise);
        }
    }
}
