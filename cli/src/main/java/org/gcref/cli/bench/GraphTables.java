package org.gcref.cli.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.cli.base.Output;
import org.gcref.cli.base.Selection;
import org.gcref.cli.report.Table;
import org.gcref.models.oracle.Subject;
import org.gcref.stress.bench.Candidate;
import org.gcref.stress.bench.Fork;
import org.gcref.stress.bench.Garbage;
import org.gcref.stress.bench.Scratch;
import org.gcref.stress.bench.Series;
import org.gcref.stress.bench.Timing;
import org.gcref.stress.bench.Workload;
import org.gcref.stress.dump.CompilerDump;
import org.gcref.stress.dump.DumpGraph;
import org.gcref.stress.graphs.Shape;
import org.gcref.stress.peers.Peer;
import org.gcref.stress.peers.PeerWorkload;
import org.gcref.stress.peers.Peers;
import org.gcref.stress.programs.GcBench;

/** {@code gcref bench} on the work that the peers can do too, with or without them. */
final class GraphTables {
    static final List<String> NAMES = List.of("tree", "lists", "random", "dump", "gcbench");

    private final BenchSetup setup;
    private final Output output;
    private final PeerRatios ratios = new PeerRatios();

    private GraphTables(BenchSetup setup) {
        this.setup = setup;
        output = setup.output();
    }

    /** The collectors that were named, or else those that have a peer; set up as their peers are. */
    static List<Subject> contenders(Selection selection) {
        return selection.subjects().stream()
                .filter(subject -> selection.isByName() || Peer.existsFor(subject.name()))
                .map(Peer::matched)
                .flatMap(subject -> Peer.withEachPeersWorkers(subject).stream())
                .toList();
    }

    static PeerRatios print(BenchSetup setup, List<String> names, boolean withPeers, Optional<Path> dump)
            throws IOException {
        List<Subject> subjects =
                withPeers ? contenders(setup.selection()) : setup.selection().subjects();
        GraphTables tables = new GraphTables(setup);
        try (Scratch scratch = new Scratch()) {
            // The dump comes first, so that a bad one is refused at once, and our own holds none of the other graphs.
            PeerWorkload dumped = names.contains("dump") ? tables.dumped(dump, scratch) : null;
            setup.output().progress("building...");
            Peers peers = withPeers ? Peers.build(scratch, "cc", "ghc") : null;
            for (String name : names) {
                PeerWorkload peerWorkload =
                        dumped != null && name.equals("dump") ? dumped : tables.generated(name, scratch);
                boolean allocates = withPeers && name.equals("gcbench");
                tables.hold(
                        name,
                        peerWorkload,
                        allocates
                                ? subjects.stream()
                                        .map(Peer::matchedWhileAllocating)
                                        .toList()
                                : subjects,
                        peers);
            }
        }
        tables.ratios.print(setup);
        return tables.ratios;
    }

    private PeerWorkload dumped(Optional<Path> dump, Scratch scratch) throws IOException {
        output.progress("reading a heap dump...");
        Path file = dump.isPresent() ? dump.get() : CompilerDump.write(scratch.newFile(".hprof"));
        return PeerWorkload.of(
                dump.map(Path::toString).orElse("the Java compiler's heap"),
                DumpGraph.read(file).reachable(),
                scratch);
    }

    private PeerWorkload generated(String name, Scratch scratch) throws IOException {
        if (name.equals("gcbench")) {
            return PeerWorkload.of(new GcBench(Math.max(4, setup.depth() - 4)));
        }
        Shape shape = Shape.valueOf(name.toUpperCase(Locale.ROOT));
        return PeerWorkload.of(shape.description(), shape.of(setup.objects()), scratch);
    }

    private void hold(String name, PeerWorkload peerWorkload, List<Subject> subjects, @Nullable Peers peers) {
        Table table = new Table(
                peerWorkload.description() + ", " + Output.count(peerWorkload.objects(), "object") + ", on "
                        + BenchSetup.cores(),
                "",
                "median ms",
                "ns/object",
                "its peer",
                "of its peer",
                "of the fastest peer");
        Workload workload = peers == null
                ? peerWorkload.workload()
                : peerWorkload.workload().onOrdinaryPages();
        List<Candidate> candidates = new ArrayList<>(setup.forks(workload, subjects));
        if (peers != null) {
            for (Peer peer : Peer.values()) {
                peers.whyNot(peer, peerWorkload)
                        .ifPresentOrElse(
                                why -> skip(name, peer, why, table),
                                () -> candidates.add(peers.candidate(peer, peerWorkload)));
            }
        }
        List<Timing> timings = setup.time(candidates);
        List<Timing> theirs = timings.subList(subjects.size(), timings.size());
        for (Timing timing : timings) {
            addRow(name, peerWorkload, timing, timing.candidate() instanceof Fork ? theirs : List.of(), table);
        }
        if (peers == null) {
            setup.table(table);
        } else {
            table.note("Neither ours nor the peers ask for huge pages here.");
            setup.detail(table);
        }
        setup.drawTimes(timings, peerWorkload.objects());
    }

    private void skip(String name, Peer peer, String why, Table table) {
        table.note("Skipped " + peer + ": " + why + ".");
        output.row(new Output.Row()
                .put("benchmark", name)
                .put("peer", peer.toString())
                .put("skipped", why));
    }

    private void addRow(String name, PeerWorkload peerWorkload, Timing timing, List<Timing> rivals, Table table) {
        Candidate ours = timing.candidate();
        Function<Peer, Optional<Series>> against = peer -> rivals.stream()
                .filter(rival -> rival.label().equals(peer.toString()))
                .findFirst()
                .map(timing::over);
        Peer.rivalsOf(ours.name(), ours.workers())
                .forEach(peer -> against.apply(peer).ifPresent(ratio -> ratios.add(name, ours, peer, ratio)));
        Optional<Peer> own = Peer.of(ours.name(), ours.workers());
        String peer = own.map(Peer::toString).orElse("");
        Optional<Series> ofPeer = own.flatMap(against);
        Optional<Series> ofFastest =
                rivals.stream().map(timing::over).max(Comparator.comparingDouble(Series::estimate));
        table.add(
                timing.label(),
                BenchSetup.millis((double) timing.medianNanos()),
                BenchSetup.each(timing, (double) peerWorkload.objects()),
                ofPeer.isPresent() ? peer : "",
                ofPeer.map(BenchSetup::ratio).orElse(""),
                ofFastest.map(BenchSetup::ratio).orElse(""));
        Output.Row row = BenchSetup.row(name, timing)
                .put(name.equals("gcbench") ? "allocatedObjects" : "liveObjects", peerWorkload.objects());
        if (name.equals("tree")) {
            row.put("garbage", Garbage.NONE.description());
        }
        ofFastest.ifPresent(ratio -> row.put("ofFastestPeer", ratio.estimate()));
        ofPeer.ifPresent(ratio -> row.put("itsPeer", peer)
                .put("ofItsPeer", ratio.estimate())
                .put("interval", BenchSetup.bounds(ratio.interval())));
        output.row(row);
    }
}
