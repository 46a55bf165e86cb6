package org.gcref.models.harness.gate;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.BadInput;

/**
 * Which groups of a collector's trials run by default, and what they cost, as {@code gcref select} has written it. A
 * group that is not listed runs, so a collector without such a file gets them all.
 */
public record DefaultTrials(Map<String, Entry> groups) {
    private static final String FOLDER = "META-INF/gcref/trials/";
    private static final Pattern ROW = Pattern.compile("(\\S+)\t([0-9]{1,9})\t([0-9]{1,9})\t(yes|no)\t(.*)");

    /**
     * One group.
     *
     * @param catches the faults and mutants that it was the first to catch
     */
    public record Entry(long trials, long millis, boolean runs, String catches) {}

    public static String fileName(Subject subject) {
        return subject.name() + ".tsv";
    }

    static DefaultTrials of(Subject subject) {
        String name = FOLDER + fileName(subject);
        Map<String, Entry> groups = new LinkedHashMap<>();
        try (InputStream in = subject.collector().getClass().getResourceAsStream("/" + name)) {
            for (String line : in == null
                    ? List.<String>of()
                    : new String(in.readAllBytes(), StandardCharsets.UTF_8)
                            .lines()
                            .toList()) {
                Matcher row = ROW.matcher(line);
                IntFunction<String> cell = column -> String.valueOf(row.group(column));
                if (row.matches()) {
                    groups.put(
                            cell.apply(1),
                            new Entry(
                                    Long.parseLong(cell.apply(2)),
                                    Long.parseLong(cell.apply(3)),
                                    cell.apply(4).equals("yes"),
                                    cell.apply(5)));
                } else if (!line.isBlank() && !line.startsWith("#")) {
                    throw new BadInput("gcref: " + name + " has a line that gcref select did not write: " + line);
                }
            }
        } catch (IOException e) {
            throw new BadInput("gcref: " + name + " cannot be read: " + e.getMessage());
        }
        return new DefaultTrials(groups);
    }

    /** The text of the file. */
    public String text() {
        StringBuilder text =
                new StringBuilder("# Written by gcref select.\n# group\ttrials\tms\tby default\tfirst to catch\n");
        groups.forEach((group, entry) -> text.append(String.format(
                Locale.ROOT,
                "%s\t%d\t%d\t%s\t%s\n",
                group,
                entry.trials(),
                entry.millis(),
                entry.runs() ? "yes" : "no",
                entry.catches().isEmpty() ? "-" : entry.catches())));
        return text.toString();
    }

    boolean runs(PlannedTrial.Group group) {
        Entry entry = groups.get(group.toString());
        return entry == null || entry.runs();
    }

    double millisOfEach(PlannedTrial.Group group) {
        Entry entry = groups.get(group.toString());
        return entry == null ? group.judge().usualMillis : (1.0 + entry.millis()) / Math.max(1, entry.trials());
    }
}
