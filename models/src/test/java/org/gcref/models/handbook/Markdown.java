package org.gcref.models.handbook;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.gcref.models.harness.run.Finding;
import org.gcref.models.machine.explore.Interleaving;
import org.gcref.models.mutation.faults.Fault;
import org.gcref.models.report.Drawing;
import org.gcref.models.report.Evidence;
import org.gcref.models.report.Extent;
import org.gcref.models.report.Scene;

/** Faults, failures and heaps as the manual shows them. */
final class Markdown {
    private static final int WIDTH = 110;
    private static final int MOST_STEPS = 14;

    /** Places in the source, which change with every edit. */
    private static final Pattern SITES = Pattern.compile(" \\([^()]*\\.java:[^()]*\\)|; [^;(]*\\.java:[^;]*");

    /** The space after a statement, but not in the head of a loop. */
    private static final Pattern NEXT_STATEMENT = Pattern.compile("(?<=;) (?![^(]*\\)|})");

    private static final Pattern HOUSEKEEPING =
            Pattern.compile(" (safepoint|mutators|crew|job|turn|sweep|roots|pacer|\\w+\\.lock)\\b");

    private Markdown() {}

    static String fenced(String language, List<String> lines) {
        return "```" + language + "\n" + String.join("\n", lines) + "\n```\n\n";
    }

    static String diff(Fault fault) {
        List<String> lines = new ArrayList<>();
        for (Fault.Edit edit : fault.edits()) {
            String file = "  // " + Path.of(edit.file()).getFileName();
            if (!lines.contains(file)) {
                lines.add(file);
            }
            NEXT_STATEMENT.splitAsStream(edit.old()).forEach(code -> lines.addAll(wrap(code, "- ", "-     ")));
            NEXT_STATEMENT.splitAsStream(edit.replacement()).forEach(code -> lines.addAll(wrap(code, "+ ", "+     ")));
        }
        return fenced("diff", lines);
    }

    /** The program, the message, and the end of the schedule if the explorer found one. */
    static String failure(Finding finding, Fault fault) {
        List<String> program = new ArrayList<>(finding.trial().program().lines());
        String message = SITES.matcher(finding.failure().toString()).replaceAll("");
        List<String> output = new ArrayList<>(wrap(message, "", "  "));
        if (isRace(finding)) {
            output.add("");
            output.addAll(threads(finding.schedule().interleaving(), fault));
        }
        return fenced("gc", program) + fenced("text", output);
    }

    static boolean isRace(Finding finding) {
        return finding.schedule() != null
                && finding.schedule().interleaving().threads().size() > 1;
    }

    /** The last accesses, without repeats, and without the threads' housekeeping unless the fault is there. */
    private static List<String> threads(Interleaving whole, Fault fault) {
        List<Interleaving.Step> shown = new ArrayList<>();
        Interleaving.Step last = whole.steps().get(whole.steps().size() - 1);
        Interleaving.Step previous = null;
        for (Interleaving.Step step : whole.steps()) {
            String file = step.site().replaceFirst(":.*", "");
            boolean matters = !step.text().startsWith("(")
                    && (!HOUSEKEEPING.matcher(step.text()).find()
                            || fault.edits().stream()
                                    .anyMatch(edit -> edit.file().endsWith("/" + file)));
            boolean repeats = previous != null
                    && previous.thread() == step.thread()
                    && previous.text().equals(step.text());
            if ((matters && !repeats)
                    || step.races()
                    || (step.equals(last) && step.text().startsWith("("))) {
                previous = new Interleaving.Step(step.number(), step.thread(), step.text(), "");
                shown.add(previous);
            }
        }
        shown.subList(0, Math.max(0, shown.size() - MOST_STEPS)).removeIf(step -> !step.races());
        return new Interleaving(whole.threads(), shown, List.of(), "").lines();
    }

    /** The heap's words from left to right, as the last collection began and at the failure. */
    static String words(Evidence evidence) {
        List<String> lines = new ArrayList<>();
        if (evidence.before() != null
                && !evidence.before().layout().equals(evidence.after().layout())) {
            lines.addAll(strip("before ", evidence.before()));
        }
        lines.addAll(strip("failure", evidence.after()));
        return lines.isEmpty() ? "" : fenced("text", lines);
    }

    private static List<String> strip(String label, Scene scene) {
        if (scene.layout().isEmpty()) {
            return List.of();
        }
        StringBuilder cells = new StringBuilder(label + "  |");
        StringBuilder addresses = new StringBuilder();
        for (Extent extent : scene.layout()) {
            addresses
                    .append(" ".repeat(cells.length() - 1 - addresses.length()))
                    .append(extent.start());
            String name = switch (extent.sort()) {
                case LIVE -> extent.name().isEmpty() ? "live" : extent.name();
                case WRONG -> extent.name() + " (wrong)";
                default -> extent.sort().toString();
            };
            cells.append(String.format(" %-3s |", name));
        }
        addresses
                .append(" ".repeat(cells.length() - 1 - addresses.length()))
                .append(scene.layout().get(scene.layout().size() - 1).end());
        return List.of(cells.toString(), addresses.toString());
    }

    /** The reference's graph beside the heap's. What differs is red. */
    static String graphs(Scene scene) {
        List<String> lines = new ArrayList<>(List.of("flowchart LR"));
        graph(lines, "e", "the reference", scene.expected());
        graph(lines, "a", "the heap", scene.actual());
        lines.add("  e ~~~ a");
        lines.add("  classDef wrong stroke:#d00,stroke-width:3px");
        return fenced("mermaid", lines);
    }

    private static void graph(List<String> lines, String side, String title, Drawing drawing) {
        lines.add("  subgraph " + side + " [" + title + "]");
        // A root that is right, and has given its object its name, needs no box of its own.
        Map<Drawing.Place, Drawing.Box> boxes = new LinkedHashMap<>();
        drawing.boxes().forEach(box -> boxes.put(box.place(), box));
        for (Drawing.Arrow arrow : drawing.arrows()) {
            if (arrow.from().row() == 0
                    && !arrow.differs()
                    && boxes.containsKey(arrow.to())
                    && label(boxes.get(arrow.to())).startsWith(label(boxes.get(arrow.from())) + "<br>")) {
                boxes.remove(arrow.from());
            }
        }
        for (Drawing.Box box : boxes.values()) {
            lines.add("    " + id(side, box.place())
                    + (box.place().row() == 0 ? "([\"" + label(box) + "\"])" : "[\"" + label(box) + "\"]")
                    + (box.differs() ? ":::wrong" : ""));
        }
        for (Drawing.Arrow arrow : drawing.arrows()) {
            if (boxes.containsKey(arrow.from())) {
                lines.add("    " + id(side, arrow.from()) + (arrow.differs() ? " ==>" : " -->")
                        + (arrow.label().isEmpty() ? " " : "|\"" + plain(arrow.label()) + "\"| ")
                        + id(side, arrow.to()));
            }
        }
        lines.add("  end");
    }

    /** Without the address, which a change to the collector may move. */
    private static String label(Drawing.Box box) {
        return box.lines().stream()
                .map(line -> plain(line).replaceFirst("(^| )at -?\\d+$", ""))
                .filter(line -> !line.isEmpty())
                .collect(Collectors.joining("<br>"));
    }

    /** Mermaid would take angle brackets for HTML. */
    private static String plain(String name) {
        return name.replaceAll("[<>]", "");
    }

    private static String id(String side, Drawing.Place place) {
        return side + place.row() + "_" + place.column();
    }

    private static List<String> wrap(String text, String first, String others) {
        List<String> lines = new ArrayList<>();
        for (String word : Pattern.compile("\\S+")
                .matcher(text)
                .results()
                .map(MatchResult::group)
                .toList()) {
            int last = lines.size() - 1;
            if (last >= 0 && lines.get(last).length() + word.length() < WIDTH) {
                lines.set(last, lines.get(last) + " " + word);
            } else {
                lines.add((last < 0 ? first : others) + word);
            }
        }
        return lines;
    }
}
