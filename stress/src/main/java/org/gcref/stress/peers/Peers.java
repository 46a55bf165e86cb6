package org.gcref.stress.peers;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gcref.stress.bench.BenchmarkFailure;
import org.gcref.stress.bench.Candidate;
import org.gcref.stress.bench.Scratch;
import org.gcref.stress.bench.Workload;

/** The peers' programs, built in a scratch folder with whatever compilers are installed. */
public final class Peers {
    /** A JVM needs a few megabytes for itself. */
    private static final long LEAST_HEAP_BYTES = 16 << 20;

    private final Scratch scratch;

    /** Why each program that could not be built is missing. */
    private final Map<Peer.Host, String> missing = new EnumMap<>(Peer.Host.class);

    private Peers(Scratch scratch) {
        this.scratch = scratch;
    }

    /** Builds what can be built with these commands for the C and the Haskell compiler. */
    public static Peers build(Scratch scratch, String cc, String ghc) throws IOException {
        Peers peers = new Peers(scratch);
        peers.compile(Peer.Host.BDWGC, "bdwgc.c", "a C compiler and libgc-dev", cc, "-O2", "-lgc");
        peers.compile(Peer.Host.GHC, "Ghc.hs", "ghc", ghc, "-O2", "-threaded", "-rtsopts", "-v0");
        return peers;
    }

    private void compile(Peer.Host host, String source, String needs, String compiler, String... flags)
            throws IOException {
        try (InputStream text = Peers.class.getResourceAsStream(source)) {
            if (text == null) {
                throw new IOException(source + " is missing from the jar");
            }
            Files.copy(text, scratch.folder().resolve(source));
        }
        List<String> command = new ArrayList<>(List.of(compiler, source, "-o", program(host)));
        command.addAll(List.of(flags));
        try {
            PeerRun.lines(new ProcessBuilder(command), scratch);
        } catch (BenchmarkFailure e) {
            missing.put(host, "it needs " + needs + " (" + e.getMessage() + ")");
        }
    }

    private String program(Peer.Host host) {
        return scratch.folder()
                .resolve("peer-" + host.name().toLowerCase(Locale.ROOT))
                .toString();
    }

    /** Why a peer cannot run a workload; nothing if it can. */
    public Optional<String> whyNot(Peer peer, PeerWorkload peerWorkload) {
        Optional<String> absent = Optional.ofNullable(missing.get(peer.host()));
        return absent.isEmpty() && peer.host() == Peer.Host.GHC && !peerWorkload.pure()
                ? Optional.of("this needs mutable fields, which Haskell's constructors lack")
                : absent;
    }

    public Candidate candidate(Peer peer, PeerWorkload peerWorkload) {
        Workload workload = peerWorkload.workload();
        List<String> arguments = new ArrayList<>(peerWorkload.arguments());
        arguments.add(Integer.toString(workload.warmUps() + workload.measurements()));
        List<String> flags = List.of(peer.flags().split(" ", -1));
        long heapBytes = Math.max(LEAST_HEAP_BYTES, peerWorkload.heapWords() * Long.BYTES);
        List<List<String>> parts = switch (peer.host()) {
            case HOTSPOT ->
                List.of(
                        List.of(Path.of(System.getProperty("java.home"), "bin", "java")
                                .toString()),
                        flags,
                        List.of("-Xms" + (heapBytes >> 20) + "m", "-Xmx" + (heapBytes >> 20) + "m"),
                        List.of("-cp", ownClasspath(), HotSpotPeer.class.getName()),
                        arguments);
            // Without -I0 it would also collect whenever it is idle.
            case GHC -> List.of(List.of(program(peer.host())), arguments, List.of("+RTS", "-I0"), flags);
            case BDWGC ->
                List.of(
                        List.of("env", "GC_INITIAL_HEAP_SIZE=" + heapBytes, "GC_USE_ENTIRE_HEAP=1"),
                        flags,
                        List.of(program(peer.host())),
                        arguments);
        };
        return new PeerRun(
                peer, peerWorkload, parts.stream().flatMap(List::stream).toList(), scratch);
    }

    /** Peers run in the scratch folder, where a relative path means nothing. */
    private static String ownClasspath() {
        return Stream.of(System.getProperty("java.class.path", "").split(File.pathSeparator, -1))
                .map(entry -> new File(entry).getAbsolutePath())
                .collect(Collectors.joining(File.pathSeparator));
    }
}
