package org.gcref.models.external;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.gcref.models.harness.gate.Judge;
import org.gcref.models.harness.run.Finding;
import org.gcref.models.harness.run.Outcome;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Stopped;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.harness.shrink.Shrinker;
import org.gcref.models.program.BadInput;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.reference.ReferenceCollector;
import org.gcref.spec.Collector;
import org.gcref.spec.Feature;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Invariant;
import org.gcref.spec.Layout;
import org.gcref.spec.Option;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Machine;

/**
 * A command that speaks the protocol, as a collector. Closing it ends every process that it has started, as does the
 * end of the JVM.
 */
public final class ExternalCollector implements Collector, AutoCloseable {
    /** The explorer has nothing to choose in a process that it cannot see into. */
    public static final Set<Judge> JUDGES = Set.of(Judge.LIBRARY, Judge.SMALL_HEAPS, Judge.PROGRAMS);

    private final Collector reference = new ReferenceCollector();
    private final AdapterPool adapters;
    private final Thread hook;
    private final LongAdder allocations = new LongAdder();
    private final LongAdder reuses = new LongAdder();

    /** The option values that heaps have been opened with, and those under which an address was used again. */
    private final Set<String> tried = ConcurrentHashMap.newKeySet();

    private final Set<String> reusing = ConcurrentHashMap.newKeySet();

    private ExternalCollector(AdapterPool adapters) {
        this.adapters = adapters;
        hook = new Thread(adapters::close);
    }

    /**
     * Starts the command, and reads its handshake.
     *
     * @param patience how long the process may be silent
     * @throws BadInput if that fails
     */
    public static ExternalCollector start(String command, Duration patience) {
        ExternalCollector collector = new ExternalCollector(new AdapterPool(CommandLine.words(command), patience));
        Runtime.getRuntime().addShutdownHook(collector.hook);
        try {
            collector.adapters.handshake();
            return collector;
        } catch (RuntimeException e) {
            collector.close();
            throw e;
        }
    }

    @Override
    public String name() {
        return adapters.handshake().name();
    }

    @Override
    public String summary() {
        return "A " + (adapters.handshake().has(Handshake.Trait.PRECISE) ? "precise" : "conservative")
                + " collector in another process.";
    }

    @Override
    public List<Option> options() {
        return adapters.handshake().options();
    }

    /** Those of the reference's heap, in which the program runs. The process is held to its handshake. */
    @Override
    public Guarantees guarantees(Settings settings) {
        return Guarantees.of(100, Layout.BREADTH_FIRST).singleThreaded();
    }

    @Override
    public Heap open(Machine machine, int words, Settings settings, HeapObserver observer) {
        Pipeline pipeline = new Pipeline(adapters);
        List<String> values = options().stream()
                .map(option -> option.key() + "=" + settings.text(option))
                .toList();
        pipeline.command(("open " + String.join(" ", values)).strip());
        tried.addAll(values);
        RemoteHeap.Tally tally = atAnOldAddress -> {
            allocations.increment();
            if (atAnOldAddress) {
                reuses.increment();
                reusing.addAll(values);
            }
        };
        return new MirroredHeap(
                pipeline,
                new RemoteHeap(pipeline, adapters.handshake(), tally),
                heard -> reference.open(machine, words, Settings.DEFAULTS, heard),
                observer);
    }

    /** What is not checked of this collector. */
    public List<String> leftOut() {
        Handshake handshake = adapters.handshake();
        List<String> left = new ArrayList<>();
        if (!handshake.has(Handshake.Trait.MINOR)) {
            left.add("minor collections");
        }
        if (!freesAllGarbage()) {
            left.add("that all garbage is freed");
        }
        left.addAll(List.of("threads", "layout", "running out of memory"));
        Stream.of(Feature.values()).forEach(feature -> left.add(feature.toString()));
        return left;
    }

    /** The invariants that the process is held to. */
    public Set<Invariant> invariants() {
        Set<Invariant> held = EnumSet.of(
                Invariant.NOTHING_LOST,
                Invariant.CONTENTS_PRESERVED,
                Invariant.SHARING_PRESERVED,
                Invariant.TERMINATES,
                Invariant.NO_CRASH);
        if (freesAllGarbage()) {
            held.add(Invariant.NOTHING_EXTRA);
        }
        if (adapters.handshake().has(Handshake.Trait.UNMOVED)) {
            held.add(Invariant.EXACT_LAYOUT);
        }
        return held;
    }

    private boolean freesAllGarbage() {
        return adapters.handshake().has(Handshake.Trait.PRECISE)
                && adapters.handshake().has(Handshake.Trait.COUNTING);
    }

    /** How many objects the process has allocated. */
    public long allocations() {
        return allocations.sum();
    }

    /** How many of them got an address that another object of the same heap had had.  */
    public long reuses() {
        return reuses.sum();
    }

    /** Whether some did, under each option value that was tried. If not, it may never have freed anything. */
    public boolean alwaysReused() {
        return reuses() > 0 && reusing.containsAll(tried);
    }

    /**
     * A runner for its trials. Every wait for the process has a limit of its own, and a slow one that keeps answering
     * is no hang.
     */
    public static Runner runner(Runner usual) {
        return usual.withPatience(Duration.ofDays(1)).withoutDiagnosis();
    }

    /**
     * Shrinks a failure within a time limit. A hang is shrunk with a short wait at each step, and the result is then
     * confirmed with the whole wait, for which up to half of the time is kept. If the runner stops before that, the
     * result's message gives the short wait.
     */
    public Finding shrink(Runner usual, Duration limit, Trial<Scenario> trial, Outcome outcome) {
        Finding whole = Finding.of(trial, outcome);
        Runner runner = runner(usual).within(limit);
        if (whole.failure().invariant() != Invariant.TERMINATES) {
            return Shrinker.shrink(runner, trial, outcome);
        }
        Duration confirming = Collections.min(List.of(adapters.patience().plusSeconds(2), limit.dividedBy(2)));
        adapters.hurry(true);
        Finding smaller;
        try {
            smaller = Shrinker.shrink(runner.within(limit.minus(confirming)), trial, outcome);
        } finally {
            adapters.hurry(false);
        }
        try {
            Outcome confirmed = smaller.equals(whole) ? outcome : runner.run(smaller.trial());
            return confirmed.failure() == null ? whole : Finding.of(smaller.trial(), confirmed);
        } catch (Stopped unconfirmed) {
            return smaller;
        }
    }

    @Override
    public void close() {
        adapters.close();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException ending) {
            // The hook is running, and does no harm.
        }
    }
}
