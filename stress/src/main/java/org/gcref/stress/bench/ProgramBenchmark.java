package org.gcref.stress.bench;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.List;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.stress.programs.ProgramRun;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** Whole runs of {@link Job}s, each in a new heap. They take turns, and share the JIT's work. */
public class ProgramBenchmark extends HeapBenchmark {
    /** As {@link #encode} gives them. */
    @Param("")
    public String jobs = "";

    private int runs;
    private @Nullable ProgramRun opened;

    /** JMH's parameters are text. */
    static String encode(List<Job> jobs) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(jobs.toArray(new Job[0]));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Base64.getEncoder().encodeToString(bytes.toByteArray());
    }

    @Setup(Level.Iteration)
    public void prepare() throws IOException, ClassNotFoundException {
        try (ObjectInputStream in = new ObjectInputStream(
                new ByteArrayInputStream(Base64.getDecoder().decode(jobs)))) {
            Job[] all = (Job[]) in.readObject();
            Job job = all[runs++ % all.length];
            opened = new ProgramRun(job.applyTo(subject()), job.program());
        }
        // Otherwise the JVM's own collector may copy the new heap's array in the middle of the run.
        System.gc();
    }

    @Benchmark
    public void run() {
        opened(opened).run();
    }

    @TearDown(Level.Iteration)
    public void finish() throws IOException {
        record(opened(opened).finish());
        opened = null;
    }
}
