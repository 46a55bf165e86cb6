package org.gcref.stress.claims;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.gcref.models.oracle.Subject;
import org.gcref.spec.MisuseException;
import org.gcref.spec.machine.HaltedException;
import org.gcref.stress.bench.BenchmarkFailure;
import org.gcref.stress.bench.Candidate;
import org.gcref.stress.bench.Comparisons;
import org.gcref.stress.bench.Fork;
import org.gcref.stress.bench.Timing;
import org.gcref.stress.bench.Workload;
import org.gcref.stress.programs.Program;
import org.gcref.stress.programs.ProgramRun;

/**
 * Runs programs for the claims.
 *
 * @param scale the programs' size, as a share of the documented one
 */
public record Experiments(
        List<Subject> selected, Launcher launcher, int rounds, double scale, Consumer<String> progress) {
    /** Says where a subject's programs run. */
    @FunctionalInterface
    public interface Launcher {
        Candidate candidate(Subject subject, List<Program> programs, Workload workload);

        /** In JVMs of their own, with outside collectors from this class path. */
        static Launcher forking(String classpath) {
            return (subject, programs, workload) -> new Fork(subject, workload, classpath);
        }
    }

    /** A collector with these pairs of KEY=VALUE, separated by spaces. */
    Subject subject(String name, String settings) {
        return Comparisons.with(Comparisons.named(selected, name), settings);
    }

    /** A documented size at this scale, but no less than the program needs to make sense. */
    int scaled(int size, int least) {
        return (int) Math.max(least, size * scale);
    }

    /** Times programs on subjects that take turns. In each round each subject has one JVM, which runs them all. */
    List<Runs> time(List<Program> programs, int warmUps, int measurements, Subject... subjects) {
        Workload workload = Workload.programs(programs, warmUps, measurements);
        List<Candidate> candidates = Stream.of(subjects)
                .map(subject -> launcher.candidate(subject, programs, workload))
                .toList();
        return Timing.of(candidates, rounds, progress).stream()
                .map(timing -> new Runs(programs, timing))
                .toList();
    }

    /** Runs a program once, in this JVM, for a count that is the same in every run. */
    double count(Subject subject, Program program, String key) {
        progress.accept("counting: " + subject + " on " + program.name());
        try {
            return ProgramRun.figures(subject, program)
                    .getOrDefault(key, Double.NaN)
                    .doubleValue();
        } catch (IllegalStateException | MisuseException | HaltedException e) {
            throw new BenchmarkFailure(subject + ": " + e.getMessage());
        }
    }
}
