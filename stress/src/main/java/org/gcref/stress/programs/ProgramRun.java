package org.gcref.stress.programs;

import java.util.LinkedHashMap;
import java.util.Map;
import org.gcref.models.oracle.Subject;
import org.gcref.spec.Heap;
import org.gcref.spec.Mutator;
import org.gcref.spec.machine.HardwareMachine;

/** One run of a {@link Program}, in a new heap on the hardware machine. */
public final class ProgramRun {
    private final Heap heap;
    private final Mutator mutator;
    private final Meter meter;
    private final Program.Run program;
    private long nanos;
    private Meter.Reading collecting = new Meter.Reading(0, 0, 0, 0, 0);

    /** Opens the heap, and prepares the program. */
    public ProgramRun(Subject subject, Program toRun) {
        int words = toRun.heapWords(subject.guarantees());
        meter = new Meter(subject.guarantees().shareOf(words));
        heap = subject.collector().open(new HardwareMachine(), words, subject.settings(), meter);
        meter.watch(heap.view());
        mutator = heap.attach(toRun.slots());
        program = toRun.prepare(mutator, meter);
    }

    /** Runs a program here and now. Its counts are as good as any, but its times include the JIT's. */
    public static Map<String, Number> figures(Subject subject, Program program) {
        ProgramRun run = new ProgramRun(subject, program);
        run.run();
        return run.finish();
    }

    public void run() {
        Meter.Reading before = meter.read();
        meter.takeLongestNanos();
        long start = System.nanoTime();
        program.run();
        nanos = System.nanoTime() - start;
        collecting = meter.read().since(before);
    }

    /** Checks the result and closes the heap. Returns the figures of the meter, the collector and the program. */
    public Map<String, Number> finish() {
        Map<String, Number> figures = new LinkedHashMap<>();
        figures.put("stops", collecting.collections());
        figures.put("fullStops", collecting.fullCollections());
        figures.put("collectionNanos", collecting.nanos());
        figures.put("longestStopNanos", meter.takeLongestNanos());
        figures.put("mutatorNanos", nanos - collecting.nanos());
        Map<String, Number> own = program.check();
        mutator.inspect(() -> figures.putAll(heap.statistics()));
        figures.putAll(own);
        mutator.close();
        heap.close();
        return figures;
    }
}
