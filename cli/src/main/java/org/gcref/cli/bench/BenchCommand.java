package org.gcref.cli.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.cli.base.Output;
import org.gcref.cli.base.ReportingCommand;
import org.gcref.cli.base.Selection;
import org.gcref.cli.base.Status;
import org.gcref.cli.report.RatioChart;
import org.gcref.models.harness.run.WholeFiles;
import org.gcref.models.program.BadInput;
import org.gcref.spec.SettingsException;
import org.gcref.stress.bench.BenchmarkFailure;
import org.gcref.stress.bench.Comparisons;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code gcref bench}. */
@Command(name = "bench", description = "Times collectors, each in JVMs of its own.")
public final class BenchCommand extends ReportingCommand {
    private static final int MAX_DEPTH = 26;

    private static final List<String> OTHERS =
            List.of("papers", "scaling", "parallel", "chunks", "promotion", "tails", "crossover", "pauses", "sparks");

    /** The largest graphs are over twice the tree, and their descriptions and heaps must fit in one array each. */
    private static final int MAX_GRAPH_DEPTH = 24;

    @Mixin
    private Selection selection = new Selection();

    @Parameters(
            paramLabel = "NAME",
            arity = "0..1",
            description = {
                "tree (the default), lists, random, dump: a full collection of that graph, on each selected collector.",
                "gcbench: a whole run of GCBench.",
                "papers: every claim of the five papers, with its interval and a verdict.",
                "scaling: the tree at 1 to 10 million objects.",
                "parallel: the tree on cheney, and on parallel with each way of claiming.",
                "chunks: time and work balance for each size of parallel's chunks.",
                "promotion: eager promotion against aging.",
                "tails: the tail-first collectors against cheney, on the programs of their paper.",
                "crossover: compaction's cost against copying's, and the residency at which it starts to pay.",
                "pauses: what a mutating client feels of the mostly-parallel collectors, and of their stop-the-world modes.",
                "sparks: four parallel programs on parallel and on local-heaps, with as many threads as cores and with twice as many."
            })
    private @Nullable String name;

    @Option(
            names = "--peers",
            description = "Also run HotSpot and, if they are installed, GHC and bdwgc: on the named graph, or on all.")
    private boolean peers;

    @Option(
            names = "--dump",
            paramLabel = "FILE",
            description = "The heap dump for the graph 'dump'. The default is one of the Java compiler at work.")
    private @Nullable Path dump;

    @Option(
            names = "--depth",
            paramLabel = "N",
            description =
                    "The depth of the tree, up to 26. The other graphs scale with it, up to 24. Default: ${DEFAULT-VALUE}.")
    private int depth = BenchSetup.FULL_DEPTH;

    @Option(
            names = "--megabytes",
            paramLabel = "N",
            description = "The live data for pauses. Default: ${DEFAULT-VALUE}.")
    private int megabytes = 100;

    @Option(
            names = "--size",
            paramLabel = "N",
            description = "The size of the programs for sparks, such as the queens. Default: ${DEFAULT-VALUE}.")
    private int size = 11;

    @Option(names = "--rounds", paramLabel = "N", description = "JVMs for each row. Default: ${DEFAULT-VALUE}.")
    private int rounds = 5;

    @Option(names = "--markdown", description = "Print the tables as Markdown.")
    private boolean markdown;

    @Option(
            names = "--into",
            paramLabel = "FILE",
            description = "Also put the tables in this Markdown file, in place of what lies between its lines"
                    + " '<!-- gcref bench NAME -->' and '<!-- end -->'.")
    private @Nullable Path into;

    @Option(names = "--chart", paramLabel = "FILE", description = "With --peers, draw the ratios in this SVG file.")
    private @Nullable Path chart;

    @Override
    protected Status run(Output output) {
        inRange("--depth", depth, 1, MAX_DEPTH);
        inRange("--rounds", rounds, 1, 1000);
        inRange("--size", size, 2, 16);
        inRange("--megabytes", megabytes, 1, 2000);
        List<String> names = name != null ? List.of(name) : peers ? GraphTables.NAMES : List.of("tree");
        if (!GraphTables.NAMES.containsAll(names) && !OTHERS.containsAll(names)) {
            throw new SettingsException("unknown benchmark '" + name + "'; there are "
                    + String.join(", ", GraphTables.NAMES) + ", " + String.join(", ", OTHERS));
        }
        if (peers && !GraphTables.NAMES.containsAll(names)) {
            throw new SettingsException(
                    "--peers goes with " + String.join(", ", GraphTables.NAMES) + "; not with '" + name + "'");
        }
        if (dump != null && !names.contains("dump")) {
            throw new SettingsException("--dump is for the graph 'dump': use bench dump, or bench --peers");
        }
        checkChart();
        Optional<MarkedPage> page = Optional.ofNullable(into)
                .map(file ->
                        new MarkedPage(file, !peers ? names.get(0) : name == null ? "--peers" : name + " --peers"));
        page.ifPresent(MarkedPage::check);
        try {
            BenchSetup setup = new BenchSetup(output, selection, rounds, depth, markdown, new ArrayList<>(List.of("")));
            run(setup, names);
            page.ifPresent(marked -> marked.replace(setup.tables()));
            return Status.PASS;
        } catch (BenchmarkFailure e) {
            output.error("gcref: the benchmark failed on " + e.getMessage());
            return Status.FAIL;
        } catch (IOException | UncheckedIOException e) {
            throw new BadInput("gcref: the benchmark cannot use its temporary files: " + e.getMessage());
        }
    }

    private void checkChart() {
        Path file = chart;
        if (file != null) {
            if (!peers) {
                throw new SettingsException("--chart goes with --peers");
            }
            Path folder = file.toAbsolutePath().getParent();
            if (folder == null || Files.isDirectory(file)) {
                throw new SettingsException("--chart names " + file + ", which is a folder");
            }
            requireFolder("--chart", file, folder);
        }
    }

    private static void write(RatioChart figure, Path file) {
        try {
            Files.createDirectories(file.toAbsolutePath().resolveSibling(""));
            WholeFiles.write(file, figure.file().getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new BadInput("gcref: cannot write " + file + " (" + e.getMessage() + ")");
        }
    }

    private void run(BenchSetup setup, List<String> names) throws IOException {
        switch (peers ? "" : names.get(0)) {
            case "tree" -> TreeTable.print(setup, "tree", selection.subjects());
            case "parallel" -> TreeTable.print(setup, "parallel", Comparisons.parallel(selection.subjects()));
            case "crossover" -> CrossoverTables.print(setup);
            case "pauses" -> PauseTable.print(setup, megabytes);
            case "sparks" -> SparkTable.print(setup, size);
            default -> {
                inRange("--depth", depth, 1, MAX_GRAPH_DEPTH);
                runOnGraphs(setup, names);
            }
        }
    }

    private void runOnGraphs(BenchSetup setup, List<String> names) throws IOException {
        switch (names.get(0)) {
            case "papers" -> ClaimTables.print(setup);
            case "scaling" -> ScalingTable.print(setup);
            case "chunks" -> ChunkTables.print(setup);
            case "promotion" -> PromotionTable.print(setup);
            case "tails" -> TailTable.print(setup);
            default -> {
                PeerRatios ratios = GraphTables.print(setup, names, peers, Optional.ofNullable(dump));
                Optional.ofNullable(chart).ifPresent(file -> write(ratios.chart(), file));
            }
        }
    }
}
