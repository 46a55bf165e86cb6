package org.gcref.cli.bench;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gcref.cli.base.Output;
import org.gcref.cli.report.RatioChart;
import org.gcref.cli.report.Table;
import org.gcref.stress.bench.Candidate;
import org.gcref.stress.bench.Interval;
import org.gcref.stress.bench.Series;
import org.gcref.stress.peers.Peer;

/** Our times as shares of the peers', gathered over all the work of {@code gcref bench --peers}. */
final class PeerRatios {
    /** The work that every peer can do, and that the mean is over. */
    private static final List<String> GRAPHS = List.of("tree", "lists", "random");

    private static final String MEAN = "geometric mean of the first three";

    /** For each pair of one of ours and a peer, the ratio on each piece of work. */
    private final Map<Pair, Map<String, Series>> pairs = new LinkedHashMap<>();

    private record Pair(String collector, int workers, Peer peer) {
        String ours() {
            return collector + (workers > 1 ? ", " + workers + " workers" : "");
        }
    }

    void add(String work, Candidate ours, Peer peer, Series ratio) {
        pairs.computeIfAbsent(new Pair(ours.name(), ours.workers(), peer), pair -> new LinkedHashMap<>())
                .put(work, ratio);
    }

    private static Optional<Interval> mean(Map<String, Series> ratios) {
        return ratios.keySet().containsAll(GRAPHS)
                ? Optional.of(Series.geometricMean(ratios.entrySet().stream()
                                .filter(entry -> GRAPHS.contains(entry.getKey()))
                                .map(Map.Entry::getValue)
                                .toList())
                        .interval())
                : Optional.empty();
    }

    void print(BenchSetup setup) {
        List<String> columns = new ArrayList<>(List.of("ours", "peer"));
        columns.addAll(GraphTables.NAMES);
        columns.add(MEAN);
        Table table = new Table("Our time as a share of the peer's", columns);
        pairs.forEach((pair, ratios) -> {
            List<String> cells =
                    new ArrayList<>(List.of(pair.ours(), pair.peer().toString()));
            GraphTables.NAMES.forEach(work -> cells.add(
                    Optional.ofNullable(ratios.get(work)).map(BenchSetup::ratio).orElse("")));
            cells.add(mean(ratios).map(BenchSetup::ratio).orElse(""));
            table.add(cells);
            mean(ratios)
                    .ifPresent(mean -> setup.output()
                            .row(new Output.Row()
                                    .put("benchmark", "peers")
                                    .put("collector", pair.collector())
                                    .put("workers", pair.workers())
                                    .put("itsPeer", pair.peer().toString())
                                    .put("geometricMean", mean.estimate())
                                    .put("interval", BenchSetup.bounds(mean))));
        });
        if (!pairs.isEmpty()) {
            setup.table(table);
            setup.output().summarise(this::chart);
        }
    }

    /** The pairs that have the same algorithm. */
    RatioChart chart() {
        List<RatioChart.Bar> bars = new ArrayList<>();
        pairs.forEach((pair, ratios) -> {
            if (Peer.of(pair.collector(), pair.workers()).equals(Optional.of(pair.peer()))) {
                ratios.forEach((work, ratio) ->
                        bars.add(new RatioChart.Bar(pair.ours() + " against " + pair.peer(), work, ratio.interval())));
            }
        });
        return new RatioChart("Our time as a share of the peer's, with 95% intervals. Shorter is better.", bars);
    }
}
