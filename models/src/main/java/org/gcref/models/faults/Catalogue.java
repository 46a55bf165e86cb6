package org.gcref.models.faults;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gcref.models.run.BadInput;
import org.gcref.models.scenario.Library;
import org.gcref.spec.Invariant;

/** The faults that come with gcref. docs/faults.md has the format of their files. */
public final class Catalogue {
    private static final List<String> ORIGINS = List.of("basic", "shipped", "traps", "blind");
    private static final Pattern HEAD =
            Pattern.compile("fault ([a-z0-9-]+) in ([a-z-]+) breaks ([A-Z-]+)(?: in ([0-9]{1,3}) lines)?");

    private Catalogue() {}

    public static List<Fault> all() {
        List<Fault> faults = new ArrayList<>();
        for (String origin : ORIGINS) {
            String text = String.join("\n", Library.resource("faults/" + origin + ".faults"));
            Stream.of(text.split("\n\n+", -1))
                    .filter(entry -> !entry.startsWith("#"))
                    .forEach(entry -> faults.add(parse(origin, entry)));
        }
        return faults;
    }

    /** The fault of this name. */
    public static Fault named(String name) {
        return all().stream()
                .filter(fault -> fault.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInput("gcref: unknown fault '" + name + "'; gcref faults --list names them"));
    }

    static Fault parse(String origin, String entry) {
        List<String> lines = entry.lines().toList();
        Matcher head = HEAD.matcher(lines.get(0));
        if (!head.matches()) {
            throw malformed(origin, lines.get(0));
        }
        StringJoiner why = new StringJoiner(" ");
        List<Fault.Edit> edits = new ArrayList<>();
        String file = "";
        char last = '@';
        for (String line : lines.subList(1, lines.size())) {
            char sign = line.charAt(0);
            String rest = line.substring(1).strip();
            if (sign == ' ') {
                why.add(rest);
            } else if (sign == '@') {
                file = rest;
            } else if (sign == '-' && last != '-') {
                edits.add(new Fault.Edit(file, rest, ""));
            } else if ((sign == '-' || sign == '+') && !edits.isEmpty()) {
                Fault.Edit edit = edits.remove(edits.size() - 1);
                edits.add(
                        sign == '-'
                                ? new Fault.Edit(file, edit.old() + " " + rest, "")
                                : new Fault.Edit(file, edit.old(), edit.replacement() + " " + rest));
            } else {
                throw malformed(origin, line);
            }
            last = sign;
        }
        String limit = head.group(4);
        return new Fault(
                String.valueOf(head.group(1)),
                origin,
                String.valueOf(head.group(2)),
                Stream.of(Invariant.values())
                        .filter(invariant -> invariant.toString().equals(head.group(3)))
                        .findFirst()
                        .orElseThrow(() -> malformed(origin, lines.get(0))),
                limit == null ? OptionalInt.empty() : OptionalInt.of(Integer.parseInt(limit)),
                why.toString(),
                List.copyOf(edits));
    }

    private static BadInput malformed(String origin, String line) {
        return new BadInput("gcref: " + origin + ".faults has a line that is no part of a fault: " + line);
    }
}
