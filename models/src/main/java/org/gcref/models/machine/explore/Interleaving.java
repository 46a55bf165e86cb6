package org.gcref.models.machine.explore;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The last steps of a schedule, without the accesses to words that only one thread touched.
 *
 * @param threads their names, by number
 * @param racing the two accesses of a data race, if that is what ended it
 * @param turns to follow a message: the lines of the last preemptions and stale reads
 */
public record Interleaving(List<String> threads, List<Step> steps, List<Step> racing, String turns) {
    /** What follows each of the two accesses of a data race. */
    static final String RACE = "  RACE";

    /** One access or announcement. Steps are numbered from 1, and {@code site} is its place in the source. */
    public record Step(int number, int thread, String text, String site) {
        public boolean races() {
            return text.endsWith(RACE);
        }
    }

    /** Whether some earlier steps have been left out. */
    public boolean isCut() {
        return !steps.isEmpty() && steps.get(steps.size() - 1).number() > steps.size();
    }

    /** As a table, with a column for each thread. */
    public List<String> lines() {
        int[] widths = threads.stream().mapToInt(String::length).toArray();
        steps.forEach(step -> widths[step.thread()] =
                Math.max(widths[step.thread()], step.text().length()));
        List<String> table = new ArrayList<>(List.of(line("step", widths, threads::get, "")));
        if (isCut()) {
            table.add(" ...");
        }
        for (Step step : steps) {
            table.add(line(
                    Integer.toString(step.number()),
                    widths,
                    thread -> thread == step.thread() ? step.text() : "",
                    step.site()));
        }
        return table;
    }

    private static String line(String step, int[] widths, IntFunction<String> cell, String site) {
        StringBuilder line = new StringBuilder(String.format("%4s", step));
        for (int thread = 0; thread < widths.length; thread++) {
            String text = cell.apply(thread);
            line.append("  ").append(text).append(" ".repeat(widths[thread] - text.length()));
        }
        return (line + "  " + site).stripTrailing();
    }
}
