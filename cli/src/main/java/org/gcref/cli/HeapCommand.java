package org.gcref.cli;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.cli.base.Output;
import org.gcref.cli.base.Selection;
import org.gcref.cli.base.Status;
import org.gcref.cli.report.FailureFigure;
import org.gcref.models.harness.run.Failure;
import org.gcref.models.harness.run.Outcome;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.oracle.Probe;
import org.gcref.models.oracle.Subject;
import org.gcref.models.oracle.heap.Census;
import org.gcref.models.report.Evidence;
import org.gcref.models.report.HeapMapper;
import org.gcref.stress.dump.DumpGraph;
import org.gcref.stress.dump.DumpProgram;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code gcref heap}. */
@Command(name = "heap", description = "Collects the object graph of a JVM heap dump, checks it, and compares layouts.")
final class HeapCommand extends JudgingCommand {
    @Parameters(paramLabel = "DUMP", description = "An HPROF file, plain or gzipped.")
    private Path dump = Path.of("");

    @Option(
            names = "--index",
            paramLabel = "N",
            description = "Which dump to read, if the file has several. Default: the first.")
    private @Nullable Integer index;

    private int dumps;

    private int number() {
        return inRange("--index", Objects.requireNonNullElse(index, 1), 1, Integer.MAX_VALUE);
    }

    @Override
    protected Status run(Output output) {
        List<Subject> subjects = subjects();
        Duration patience = timeout();
        output.progress("reading " + dump + "...");
        DumpGraph graph = DumpGraph.read(dump, number());
        dumps = graph.dumps();
        if (dumps > 1) {
            output.remark(
                    dump + " has " + dumps + " dumps, and this is number " + number() + "; --index N reads another");
        }
        DumpGraph.Counts counts = graph.counts();
        String summary = dump + ": " + Output.count(counts.instances(), "instance") + ", "
                + Output.count(counts.objectArrays(), "object array") + ", "
                + Output.count(counts.primitiveArrays(), "primitive array") + ", " + Output.number(counts.classes())
                + " classes";
        output.text(summary);
        output.text("Every object is treated as immutable, which is the best case for tail compaction.");
        output.text("The last columns are the pointers by distance from parent to child.");
        output.text("");
        int width = Math.max(Selection.nameWidth(subjects), "collector  ".length());
        output.text(Output.pad("collector", width) + "verdict" + columns("live objects", "live words", Census.BUCKETS));
        HeapPictures pictures = new HeapPictures();
        Status status = Status.PASS;
        for (Subject subject : subjects) {
            String name = Output.pad(subject.name(), width);
            output.progress(name);
            status = status.and(guarded(output, () -> {
                Trial<DumpProgram> trial = new Trial<>(subject, new DumpProgram(graph, subject.guarantees()));
                HeapMapper mapper = new HeapMapper();
                Outcome outcome = new Runner(patience, output.isDrawing() ? mapper : Probe.NONE).run(trial);
                Failure failure = outcome.failure();
                Census census = outcome.census();
                if (failure != null) {
                    output.draw(() -> FailureFigure.headline(subject, failure, "In " + dump + "."));
                    drawScenes(output, failure, () -> Evidence.of(trial, failure, patience));
                } else if (census != null) {
                    pictures.add(subject.name(), census, mapper.map());
                }
                return print(output, name, subject, counts, outcome);
            }));
        }
        pictures.drawOn(output, summary + ". Every object is treated as immutable.");
        return status;
    }

    private Status print(Output output, String name, Subject subject, DumpGraph.Counts counts, Outcome outcome) {
        Failure failure = outcome.failure();
        Census census = outcome.census();
        Status status = failure == null ? Status.PASS : Status.FAIL;
        Output.Row row = row(subject, status);
        putCensus(row, census);
        row.put("instances", counts.instances())
                .put("objectArrays", counts.objectArrays())
                .put("primitiveArrays", counts.primitiveArrays())
                .put("classes", counts.classes())
                .put("dumps", dumps)
                .put("index", number())
                .put("treatedAsImmutable", true);
        if (failure != null) {
            output.text(name + output.verdict(status));
            describe(output, row, "", failure);
        } else if (census != null) {
            long pointers =
                    census.distances().stream().mapToLong(count -> count).sum();
            Output.Row distances = new Output.Row();
            List<String> shares = new ArrayList<>();
            for (int bucket = 0; bucket < Census.BUCKETS.size(); bucket++) {
                long count = census.distances().get(bucket);
                distances.put(Census.BUCKETS.get(bucket), count);
                shares.add(String.format(Locale.ROOT, "%.1f%%", 100.0 * count / Math.max(1, pointers)));
            }
            row.put("pointerDistances", distances);
            output.text(name + output.verdict(status) + "   "
                    + columns(Output.number(census.liveObjects()), Output.number(census.liveWords()), shares));
        }
        output.row(row);
        return status;
    }

    private static String columns(String objects, String words, List<String> buckets) {
        StringBuilder line = new StringBuilder(String.format("%14s%13s", objects, words));
        buckets.forEach(bucket -> line.append(String.format("%8s", bucket)));
        return line.toString();
    }
}
