package org.gcref.stress.claims;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcref.models.oracle.Subject;
import org.gcref.spec.MisuseException;
import org.gcref.spec.machine.HaltedException;
import org.gcref.stress.bench.BenchmarkFailure;
import org.gcref.stress.bench.Candidate;
import org.gcref.stress.bench.Comparisons;
import org.gcref.stress.bench.Fork;
import org.gcref.stress.bench.Job;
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
        Candidate candidate(Subject subject, List<Job> jobs, Workload workload);

        /** In JVMs of their own, with outside collectors from this class path. */
        static Launcher forking(String classpath) {
            return (subject, jobs, workload) -> new Fork(subject, workload, classpath);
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

    /**
     * Times programs on subjects. In each round each collector has one JVM, in which its subjects take turns on each
     * program. So they share compiled code, whose differences between JVMs would hide what an option does.
     *
     * @param warmUps the uncounted runs of each program in a JVM, so that one with more subjects is no warmer
     */
    List<Runs> time(List<Program> programs, int warmUps, int measurements, Subject... subjects) {
        List<List<Subject>> groups = List.copyOf(Stream.of(subjects)
                .collect(Collectors.groupingBy(Subject::name, LinkedHashMap::new, Collectors.toList()))
                .values());
        List<Timing> timings = Timing.of(
                groups.stream()
                        .map(group -> candidate(group, programs, warmUps, measurements))
                        .toList(),
                rounds,
                progress);
        List<String> names = groups.stream().map(group -> group.get(0).name()).toList();
        List<Runs> runs = new ArrayList<>();
        for (Subject subject : subjects) {
            List<Subject> group = groups.get(names.indexOf(subject.name()));
            Timing timing = timings.get(names.indexOf(subject.name()));
            runs.add(new Runs(
                    programs,
                    IntStream.range(0, programs.size())
                            .mapToObj(program -> timing.part(
                                    program * group.size() + group.indexOf(subject), programs.size() * group.size()))
                            .toList()));
        }
        return runs;
    }

    private Candidate candidate(List<Subject> group, List<Program> programs, int warmUps, int measurements) {
        List<Job> jobs = new ArrayList<>();
        programs.forEach(program -> group.forEach(subject ->
                jobs.add(new Job(program, new TreeMap<>(subject.settings().explicit())))));
        return launcher.candidate(
                new Subject(group.get(0).collector()),
                jobs,
                Workload.jobs(jobs, (warmUps + group.size() - 1) / group.size(), measurements));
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
