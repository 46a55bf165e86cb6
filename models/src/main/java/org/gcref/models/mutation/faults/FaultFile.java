package org.gcref.models.mutation.faults;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.program.BadInput;
import org.gcref.models.program.scenario.Mistake;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.models.program.scenario.SourceText;
import org.gcref.spec.Invariant;

/** Reads the format of docs/faults.md. */
public final class FaultFile {
    private static final int MAX_BYTES = 4 << 20;

    private static final String FORM = "fault NAME in COLLECTOR [breaks INVARIANT] [in N lines]";
    private static final Pattern HEAD =
            Pattern.compile("fault ([\\w.-]+) in (\\S+)(?: breaks (\\S+))?(?: in ([0-9]{1,3}) lines)?");

    private final String origin;
    private final List<String> lines;
    private int next;

    private FaultFile(String origin, List<String> lines) {
        this.origin = origin;
        this.lines = lines;
    }

    /**
     * The faults in a user's file, in any encoding that a scenario may have.
     *
     * @throws BadInput if it has none, or has a mistake
     */
    public static List<Fault> read(Path file) {
        if (file.toFile().length() > MAX_BYTES) {
            throw new BadInput(file + ": a file of faults may have at most " + (MAX_BYTES >> 20) + " MiB");
        }
        return parse(file.toString(), SourceText.read(file));
    }

    static List<Fault> parse(String origin, List<String> lines) {
        return new FaultFile(origin, lines).faults();
    }

    private List<Fault> faults() {
        Map<String, Fault> faults = new LinkedHashMap<>();
        while (next < lines.size()) {
            if (words(next).isEmpty()) {
                next++;
                continue;
            }
            int head = next;
            Fault fault = fault();
            if (faults.put(fault.name(), fault) != null) {
                throw mistake(head, "an earlier fault is called " + fault.name(), "give each a name of its own");
            }
        }
        if (faults.isEmpty()) {
            throw mistake(0, "there is no fault in this file", "one begins '" + FORM + "'");
        }
        return List.copyOf(faults.values());
    }

    private String words(int line) {
        return String.join(" ", Scenario.words(lines.get(line)));
    }

    private Fault fault() {
        int first = next++;
        Matcher head = HEAD.matcher(words(first));
        if (!head.matches()) {
            throw mistake(
                    first, "this is no part of a fault", "a blank line ends one, and the next begins '" + FORM + "'");
        }
        Optional<Invariant> invariant = invariant(first, head.group(3));
        StringJoiner why = new StringJoiner(" ");
        List<Fault.Edit> edits = body(why);
        if (edits.isEmpty()) {
            throw mistake(first, "this fault edits nothing", "follow it with '@ FILE', '- old text' and '+ new text'");
        }
        String limit = head.group(4);
        return new Fault(
                String.valueOf(head.group(1)),
                origin,
                String.valueOf(head.group(2)),
                invariant,
                limit == null ? OptionalInt.empty() : OptionalInt.of(Integer.parseInt(limit)),
                why.toString(),
                List.copyOf(edits));
    }

    private List<Fault.Edit> body(StringJoiner why) {
        List<Fault.Edit> edits = new ArrayList<>();
        String file = "";
        char last = '@';
        for (; next < lines.size() && !endsFault(lines.get(next)); next++) {
            String line = lines.get(next).replace('\u00a0', ' ');
            char sign = line.charAt(0);
            String rest = line.substring(1).strip();
            if (Character.isWhitespace(sign)) {
                why.add(rest);
                continue;
            }
            if (sign == '#') {
                continue;
            }
            if (sign == '@') {
                file = rest;
            } else if (sign == '-' && last != '-' && !file.isEmpty() && !rest.isEmpty()) {
                edits.add(new Fault.Edit(file, rest, ""));
            } else if ((sign == '-' && last == '-') || (sign == '+' && last != '@')) {
                Fault.Edit edit = edits.remove(edits.size() - 1);
                edits.add(
                        sign == '-'
                                ? new Fault.Edit(file, edit.old() + " " + rest, "")
                                : new Fault.Edit(
                                        file,
                                        edit.old(),
                                        edit.replacement()
                                                + (edit.replacement().matches("(?s).*//[^\n]*") ? "\n" : " ")
                                                + rest));
            } else {
                throw mistake(
                        next,
                        "this line is out of place",
                        "an edit is '@ FILE', then '- old text', then '+ new text'; indent a description");
            }
            last = sign;
        }
        return edits;
    }

    private static boolean endsFault(String line) {
        return line.startsWith("fault ") || (Scenario.words(line).isEmpty() && !line.contains("#"));
    }

    private Optional<Invariant> invariant(int line, @Nullable String name) {
        return Optional.ofNullable(name)
                .map(given -> Stream.of(Invariant.values())
                        .filter(invariant -> invariant.toString().equalsIgnoreCase(given))
                        .findFirst()
                        .orElseThrow(() -> mistake(
                                line,
                                "no invariant is called " + given,
                                "gcref explain lists them, and 'breaks' may be left out")));
    }

    private Mistake mistake(int line, String cause, String hint) {
        return new Mistake(origin, line + 1, cause, hint);
    }
}
