package org.gcref.stress.peers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.gcref.concurrent.collectors.mostlyparallel.MostlyParallelCollector;
import org.gcref.models.oracle.Subject;
import org.gcref.stress.bench.BenchmarkFailure;
import org.gcref.stress.bench.Candidate;
import org.gcref.stress.bench.Scratch;
import org.gcref.stress.graphs.Graph;
import org.gcref.stress.graphs.Shape;
import org.gcref.stress.programs.GcBench;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A peer that is not installed is skipped here too. */
class PeersTest {
    private static Scratch scratch;
    private static Peers peers;

    @BeforeAll
    static void build() throws IOException {
        scratch = new Scratch();
        peers = Peers.build(scratch, "cc", "ghc");
    }

    @AfterAll
    static void leaveNothing() {
        scratch.close();
        assertThat(scratch.folder()).doesNotExist();
    }

    private static boolean isInstalled(Peer peer) {
        return switch (peer.host()) {
            case HOTSPOT -> true;
            case GHC -> isOnPath("ghc");
            case BDWGC -> isOnPath("cc") && Files.exists(Path.of("/usr/include/gc/gc.h"));
        };
    }

    private static boolean isOnPath(String program) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
    }

    private static PeerWorkload of(Shape shape) throws IOException {
        return PeerWorkload.of(shape.description(), shape.of(3000), scratch);
    }

    @ParameterizedTest
    @EnumSource(Peer.class)
    void eachFindsItsDataWhole(Peer peer) throws IOException {
        assumeTrue(isInstalled(peer));
        Graph.Builder cyclic = new Graph.Builder();
        cyclic.add(3, cyclic.add(0), cyclic.add(5), 3, Graph.NULL);
        cyclic.add(0, 2);
        for (PeerWorkload peerWorkload : List.of(
                of(Shape.RANDOM),
                of(Shape.LISTS),
                PeerWorkload.of("a cycle", cyclic.build(), scratch),
                PeerWorkload.of(new GcBench(8)))) {
            if (peer.host() == Peer.Host.GHC && !peerWorkload.pure()) {
                assertThat(peers.whyNot(peer, peerWorkload))
                        .hasValueSatisfying(why -> assertThat(why).contains("mutable"));
            } else {
                assertThat(peers.whyNot(peer, peerWorkload)).isEmpty();
                assertThat(peers.candidate(peer, peerWorkload).run().nanos())
                        .hasSize(peerWorkload.workload().measurements());
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"HOTSPOT_SERIAL", "GHC_COPYING", "BDWGC"})
    void oneThatHasLostAnObjectFails(Peer peer) throws IOException {
        assumeTrue(isInstalled(peer));
        Graph.Builder graph = new Graph.Builder();
        graph.add(1);
        graph.add(1, Graph.NULL, Graph.NULL);
        Candidate candidate = peers.candidate(peer, PeerWorkload.of("two objects apart", graph.build(), scratch));
        assertThatThrownBy(candidate::run).isInstanceOf(BenchmarkFailure.class).hasMessageEndingWith("and then 2");
    }

    @Test
    void theMarkerMeetsBdwgcWithOneThreadAndWithTwo() {
        Subject marking = new Subject(new MostlyParallelCollector());
        assertThat(Peer.withEachPeersWorkers(marking))
                .map(subject -> Peer.of(subject.name(), subject.workers()).orElseThrow())
                .containsExactly(Peer.BDWGC, Peer.BDWGC_PARALLEL);
        Subject three = marking.with(Subject.WORKERS, "3");
        assertThat(Peer.withEachPeersWorkers(three)).containsExactly(three);
    }

    @Test
    void withoutTheCompilersOnlyHotSpotRuns() throws IOException {
        try (Scratch other = new Scratch()) {
            String absent = other.folder().resolve("absent").toString();
            Peers few = Peers.build(other, absent, absent);
            PeerWorkload peerWorkload = of(Shape.TREE);
            assertThat(few.whyNot(Peer.GHC_COPYING, peerWorkload)).contains("it needs ghc (absent cannot be run)");
            assertThat(few.whyNot(Peer.BDWGC, peerWorkload)).get().asString().contains("libgc-dev");
            assertThat(few.whyNot(Peer.HOTSPOT_SERIAL, peerWorkload)).isEmpty();
        }
    }
}
