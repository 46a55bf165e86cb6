package org.gcref.stress.peers;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.gcref.models.oracle.Subject;

/** A production collector in one of its modes. */
public enum Peer {
    HOTSPOT_SERIAL("HotSpot Serial", Host.HOTSPOT, 1, "appel", "-XX:+UseSerialGC"),
    HOTSPOT_PARALLEL("HotSpot Parallel", Host.HOTSPOT, 2, "", "-XX:+UseParallelGC -XX:ParallelGCThreads=2"),
    GHC_COPYING("GHC copying", Host.GHC, 1, "cheney", "-N1"),
    GHC_PARALLEL("GHC -N2 -qg0", Host.GHC, 2, "parallel", "-N2 -qg0"),
    GHC_COMPACTING("GHC -c", Host.GHC, 1, "compact", "-N1 -c"),
    BDWGC("bdwgc", Host.BDWGC, 1, "mostly-parallel", "GC_MARKERS=1"),
    BDWGC_PARALLEL("bdwgc, 2 markers", Host.BDWGC, 2, "mostly-parallel", "GC_MARKERS=2");

    /** The run-time system that a peer is part of. */
    enum Host {
        HOTSPOT,
        GHC,
        BDWGC
    }

    private final String label;
    private final Host host;
    private final int workers;
    private final String counterpart;
    private final String flags;

    Peer(String label, Host host, int workers, String counterpart, String flags) {
        this.label = label;
        this.host = host;
        this.workers = workers;
        this.counterpart = counterpart;
        this.flags = flags;
    }

    /** The peer that has the same algorithm and as many workers as a collector of ours. */
    public static Optional<Peer> of(String collector, int workers) {
        return Stream.of(values())
                .filter(peer -> peer.counterpart.equals(collector) && peer.workers == workers)
                .findFirst();
    }

    /** Whether a collector has a peer with any number of workers. */
    public static boolean existsFor(String collector) {
        return Stream.of(values()).anyMatch(peer -> peer.counterpart.equals(collector));
    }

    /** A subject once for each number of workers that it has a peer for, unless that number has been set. */
    public static List<Subject> withEachPeersWorkers(Subject subject) {
        List<Subject> each = Stream.of(values())
                .filter(peer -> peer.counterpart.equals(subject.name()))
                .map(peer -> unlessSet(subject, Subject.WORKERS, Integer.toString(peer.workers)))
                .toList();
        return each.stream().map(Subject::workers).distinct().count() > 1 ? each : List.of(subject);
    }

    /** The peers that a collector is set against: the one with its algorithm, and for the parallel copier HotSpot's too. */
    public static List<Peer> rivalsOf(String collector, int workers) {
        return of(collector, workers)
                .map(peer -> peer == GHC_PARALLEL ? List.of(peer, HOTSPOT_PARALLEL) : List.of(peer))
                .orElse(List.of());
    }

    /** A subject set up as its peer is: GHC too copies immutable objects without atomics. */
    public static Subject matched(Subject subject) {
        return unlessSet(subject, "duplicate-immutables", "true");
    }

    /** The same where a program allocates. No peer has a thread that collects beside it, on another core. */
    public static Subject matchedWhileAllocating(Subject subject) {
        return subject.option("mode")
                        .filter(mode -> mode.allows("stop-the-world"))
                        .isPresent()
                ? unlessSet(subject, "mode", "stop-the-world")
                : subject;
    }

    private static Subject unlessSet(Subject subject, String key, String value) {
        return subject.settings().explicit().containsKey(key) ? subject : subject.with(key, value);
    }

    Host host() {
        return host;
    }

    int workers() {
        return workers;
    }

    String flags() {
        return flags;
    }

    @Override
    public String toString() {
        return label;
    }
}
