package org.gcref.stress.peers;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.gcref.stress.bench.BenchmarkFailure;
import org.gcref.stress.bench.Candidate;
import org.gcref.stress.bench.Scratch;

/** A peer's program, with the command that runs a workload on it. */
record PeerRun(Peer peer, PeerWorkload peerWorkload, List<String> command, Scratch scratch) implements Candidate {
    private static final Duration PATIENCE = Duration.ofMinutes(30);

    @Override
    public String name() {
        return peer.toString();
    }

    @Override
    public int workers() {
        return peer.workers();
    }

    @Override
    public Map<String, String> settings() {
        return Map.of("flags", peer.flags());
    }

    @Override
    public Sample run() throws IOException {
        List<Long> numbers = lines(new ProcessBuilder(command), scratch).stream()
                .filter(line -> line.matches("[0-9]{1,18}"))
                .map(Long::valueOf)
                .toList();
        int runs = peerWorkload.workload().warmUps() + peerWorkload.workload().measurements();
        if (numbers.size() != runs + 1 || numbers.get(runs) != peerWorkload.tally()) {
            throw new BenchmarkFailure(
                    peer + ": it printed " + numbers + ", not " + runs + " times and then " + peerWorkload.tally());
        }
        return new Sample(numbers.subList(peerWorkload.workload().warmUps(), runs), List.of());
    }

    /**
     * Runs a command in the scratch folder, and returns what it printed.
     *
     * @throws BenchmarkFailure if it cannot start, fails or does not end
     */
    static List<String> lines(ProcessBuilder command, Scratch scratch) throws IOException {
        String name = new File(command.command().get(0)).getName();
        Path output = scratch.newFile(".txt");
        Process process;
        try {
            process = command.directory(scratch.folder().toFile())
                    .redirectErrorStream(true)
                    .redirectOutput(output.toFile())
                    .start();
        } catch (IOException e) {
            throw new BenchmarkFailure(name + " cannot be run");
        }
        try {
            if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
                throw new BenchmarkFailure(name + " did not end in " + PATIENCE.toMinutes() + " minutes");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new BenchmarkFailure(name + " was interrupted");
        } finally {
            process.destroyForcibly();
        }
        List<String> lines = new String(Files.readAllBytes(output), StandardCharsets.UTF_8)
                .lines()
                .toList();
        if (process.exitValue() != 0) {
            throw new BenchmarkFailure(name + " ended with status " + process.exitValue()
                    + lines.stream()
                            .filter(line -> !line.matches("[0-9]*"))
                            .findFirst()
                            .map(line -> ": " + line)
                            .orElse(""));
        }
        return lines;
    }

    @Override
    public String toString() {
        return name();
    }
}
