package org.gcref.models.harness.shrink;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import org.gcref.models.program.scenario.Numerals;
import org.gcref.models.program.scenario.Scenario;

/** A scenario as lines of words, and the edits that might make it simpler. An edit need not parse. */
record ScenarioText(List<List<String>> lines) {
    private static final Set<String> ALLOCATIONS =
            Set.of("mutable", "immutable", "thunk", "weak", "pinned", "soft", "phantom");

    static ScenarioText of(Scenario scenario) {
        return new ScenarioText(scenario.lines().stream()
                .map(Scenario::words)
                .filter(words -> !words.isEmpty())
                .toList());
    }

    /** The text, with blocks indented. */
    List<String> text() {
        List<String> text = new ArrayList<>();
        int depth = 0;
        for (List<String> line : lines) {
            int change = Scenario.depthChange(line);
            text.add("  ".repeat(Math.max(0, depth + Math.min(0, change))) + String.join(" ", line));
            depth += change;
        }
        return text;
    }

    int size() {
        return lines.size();
    }

    /** Fewer lines first, then fewer words, then shorter and lower ones. Shrinking ends because this only falls. */
    boolean isSimplerThan(ScenarioText other) {
        return Arrays.compare(weight(), other.weight()) < 0;
    }

    private long[] weight() {
        long[] weight = {lines.size(), 0, 0, 0};
        for (List<String> line : lines) {
            for (String word : line) {
                weight[1]++;
                weight[2] += word.equals("null") ? 0 : word.length();
                weight[3] += isNumber(word)
                        ? Math.min(Integer.MAX_VALUE, (long) Math.abs(Double.parseDouble(word)))
                        : Numerals.in(word).stream().mapToLong(Long::longValue).sum();
            }
        }
        return weight;
    }

    private static boolean isNumber(String word) {
        return word.matches("[-+]?[0-9]+");
    }

    /** Without some lines. A variable that only they assigned reads as null. */
    ScenarioText without(int from, int to) {
        Set<String> lost = new HashSet<>();
        lines.subList(from, to).forEach(line -> lost.addAll(assignedBy(line)));
        List<List<String>> kept = new ArrayList<>(lines);
        kept.subList(from, to).clear();
        kept.forEach(line -> assignedBy(line).forEach(lost::remove));
        return new ScenarioText(kept).mapWords(word -> lost.contains(word) ? "null" : word);
    }

    private static List<String> assignedBy(List<String> line) {
        int equals = line.indexOf("=");
        return line.get(0).equalsIgnoreCase("drop")
                ? line.subList(1, line.size())
                : equals > 0 ? List.of(line.get(equals - 1)) : List.of();
    }

    private ScenarioText mapWords(UnaryOperator<String> change) {
        return new ScenarioText(
                lines.stream().map(line -> line.stream().map(change).toList()).toList());
    }

    private ScenarioText with(int index, List<String> line) {
        List<List<String>> changed = new ArrayList<>(lines);
        changed.set(index, line);
        return new ScenarioText(changed);
    }

    /** The edits that start from one line. */
    List<Supplier<ScenarioText>> edits(int index) {
        List<String> line = lines.get(index);
        List<Supplier<ScenarioText>> edits = new ArrayList<>();
        if (Scenario.depthChange(line) > 0) {
            int end = endOfBlock(index);
            edits.add(() -> without(index, end + 1));
            edits.add(() -> without(end, end + 1).without(index, index + 1));
            if (line.size() == 4 && line.get(0).equalsIgnoreCase("unroll")) {
                edits.add(() -> firstPassOnly(index, end));
            }
            // A loop that is there to fill the heap can often be one request to collect.
            edits.add(() -> with(index, List.of("collect")).without(index + 1, end + 1));
        }
        if (line.size() > 2 && line.get(1).equals("=")) {
            if (ALLOCATIONS.contains(line.get(2).toLowerCase(Locale.ROOT))) {
                edits.add(() -> with(index, List.of("collect")));
                edits.add(() -> with(index, List.of(line.get(0), "=", "thunk")));
            } else if (line.size() > 4 && line.get(2).equalsIgnoreCase("ambiguous")) {
                edits.add(() -> with(index, List.of(line.get(0), "=", line.get(3))));
            } else if (line.size() > 5 && line.get(2).equalsIgnoreCase("cas")) {
                edits.add(() -> with(index, List.of(line.get(3), "=", line.get(5))));
            } else {
                edits.add(() -> renamed(line.get(0), line.get(2)).without(index, index + 1));
            }
        }
        if (line.size() == 6
                && line.get(0).equalsIgnoreCase("copy")
                && !line.get(1).equals("=")) {
            edits.add(() -> with(index, List.of(line.get(5), "=", line.get(3))));
        }
        for (long number : Numerals.in(String.join(" ", line))) {
            LongStream.of(number / 2, number - number / 8, number - number / 64, number - 1)
                    .distinct()
                    .filter(smaller -> smaller < number && Numerals.isTied(number))
                    .forEach(smaller -> edits.add(() -> mapWords(word -> Numerals.move(word, number, smaller))));
        }
        for (int word = line.size() - 1; word >= 0; word--) {
            for (List<String> replacement : simpler(line.get(word))) {
                int position = word;
                if (line.size() > 1) {
                    edits.add(() -> with(index, replaced(line, position, replacement)));
                }
            }
        }
        return edits;
    }

    /** With the body of an {@code unroll} written out once. */
    private ScenarioText firstPassOnly(int start, int end) {
        String counter = "$" + lines.get(start).get(3);
        List<List<String>> changed = new ArrayList<>(lines.subList(0, start));
        changed.addAll(new ScenarioText(lines.subList(start + 1, end))
                .mapWords(word -> word.replace(counter, "0"))
                .lines());
        changed.addAll(lines.subList(end + 1, lines.size()));
        return new ScenarioText(changed);
    }

    private static List<String> replaced(List<String> line, int position, List<String> replacement) {
        List<String> changed = new ArrayList<>(line);
        changed.remove(position);
        changed.addAll(position, replacement);
        return changed;
    }

    private int endOfBlock(int start) {
        int end = start;
        for (int depth = 1; depth > 0; ) {
            depth += Scenario.depthChange(lines.get(++end));
        }
        return end;
    }

    private ScenarioText renamed(String variable, String other) {
        return mapWords(
                word -> word.equals(variable) || word.startsWith(variable + ".") || word.startsWith(variable + ":")
                        ? other + word.substring(variable.length())
                        : word);
    }

    /** What a word could become: nothing, a smaller number, null or a shorter path. */
    private static List<List<String>> simpler(String word) {
        List<List<String>> options = new ArrayList<>(List.of(List.of()));
        if (isNumber(word)) {
            long number = Long.parseLong(word);
            LongStream.of(0, 1, 2, number / 2, number - number / 8, number - Long.signum(number))
                    .distinct()
                    .forEach(smaller -> options.add(List.of(Long.toString(smaller))));
        } else {
            options.add(List.of("null"));
            options.add(List.of(word.replaceFirst("\\*[0-9]+$", "")));
            options.add(List.of(word.replaceFirst("\\.[0-9]+", "")));
            options.add(List.of(word.replaceFirst("\\.[0-9]+$", "")));
            options.add(List.of(word.replaceAll("([.:])[0-9]+", "$10")));
        }
        return options;
    }
}
