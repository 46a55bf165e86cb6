package org.gcref.models.external;

import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gcref.models.external.heap.Reclamation;
import org.gcref.models.external.heap.RemoteHeap;
import org.gcref.models.external.protocol.AdapterPool;
import org.gcref.models.external.protocol.Connection;
import org.gcref.models.external.protocol.Handshake;
import org.gcref.models.external.protocol.Refusal;
import org.gcref.models.external.protocol.Trait;
import org.gcref.models.harness.run.Failure;
import org.gcref.models.harness.run.Outcome;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.harness.run.TrialRunner;
import org.gcref.models.program.UnmetExpectation;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Collector;
import org.gcref.spec.Feature;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Invariant;
import org.gcref.spec.InvariantViolation;
import org.gcref.spec.Option;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Machine;

/**
 * A command that speaks the protocol, as a collector. Closing it ends every process that it has started, as does the
 * end of the JVM.
 */
public final class ExternalCollector implements Collector, TrialRunner, AutoCloseable {
    /** What is {@linkplain #leftOut left out} of every process. */
    public static final List<String> NEVER_CHECKED = List.of(
            "layout",
            Feature.SPARKS.toString(),
            Feature.STABLE_POINTERS.toString(),
            Feature.PINNING.toString(),
            Feature.THUNK_KEYS.toString());

    private static final int SHORT_LINES = 20;

    private final AdapterPool adapters;
    private final Thread hook;
    private final LongAdder allocations = new LongAdder();
    private final LongAdder reuses = new LongAdder();

    /** The option values that heaps have been opened with, and those under which the process was seen to free objects. */
    private final Set<String> tried = ConcurrentHashMap.newKeySet();

    private final Set<String> freeing = ConcurrentHashMap.newKeySet();

    /** Where the coverage of a scenario's run is to go. */
    private final Map<Scenario, BitSet> coverage = new ConcurrentHashMap<>();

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
        ExternalCollector collector = new ExternalCollector(new AdapterPool(command, patience));
        Runtime.getRuntime().addShutdownHook(collector.hook);
        try {
            collector.adapters.handshake();
            return collector;
        } catch (RuntimeException e) {
            collector.close();
            throw e;
        }
    }

    Handshake handshake() {
        return adapters.handshake();
    }

    AdapterPool adapters() {
        return adapters;
    }

    @Override
    public String name() {
        return handshake().name();
    }

    @Override
    public String summary() {
        return "A " + (handshake().has(Trait.PRECISE) ? "precise" : "conservative") + " collector in another process.";
    }

    @Override
    public List<Option> options() {
        return handshake().options();
    }

    @Override
    public Guarantees guarantees(Settings settings) {
        return handshake().guarantees();
    }

    @Override
    public Heap open(Machine machine, int words, Settings settings, HeapObserver observer) {
        throw new UnsupportedOperationException("the heap of " + name() + " is in another process");
    }

    /** Has the next run of this very scenario note the features that it covers. */
    void noteCoverage(Scenario scenario, BitSet features) {
        coverage.put(scenario, features);
    }

    @Override
    public Outcome perform(Trial<?> trial) {
        if (!(trial.program() instanceof Scenario scenario)) {
            throw new IllegalArgumentException("a process can run only scenarios");
        }
        long start = System.nanoTime();
        String settings = trial.subject().allSettings();
        List<String> values = List.of(settings.split(" ", -1));
        tried.addAll(values);
        try (Connection connection = new Connection(
                adapters,
                handshake().heapBytes(scenario.heapWords()) + " " + settings,
                scenario.lines().size() <= SHORT_LINES)) {
            RemoteHeap heap = new RemoteHeap(scenario, handshake(), connection, reclamation(values));
            Failure failure = null;
            Outcome.Ending ending = Outcome.Ending.ITS_OWN;
            try {
                heap.run(settings, trial.schedule().orElse(0));
                Optional.ofNullable(coverage.remove(scenario)).ifPresent(heap::readCoverage);
                connection.finish();
            } catch (InvariantViolation e) {
                failure = new Failure(e.invariant(), String.valueOf(e.getMessage()), heap.line());
            } catch (UnmetExpectation e) {
                failure = new Failure(null, String.valueOf(e.getMessage()), heap.line());
            } catch (Refusal e) {
                ending = Outcome.Ending.OUT_OF_ROOM;
                failure = scenario.isLenient()
                        ? null
                        : new Failure(null, "out of memory: " + e.getMessage(), heap.line());
            }
            return new Outcome(
                    failure,
                    heap.census(),
                    heap.collections(),
                    Map.of(),
                    ending,
                    null,
                    Duration.ofNanos(System.nanoTime() - start));
        }
    }

    private Reclamation reclamation(List<String> values) {
        return new Reclamation() {
            @Override
            public void allocated(boolean atAnOldAddress) {
                allocations.increment();
                if (atAnOldAddress) {
                    reuses.increment();
                    shown();
                }
            }

            @Override
            public void shown() {
                freeing.addAll(values);
            }
        };
    }

    /** What is not checked of this collector. */
    public List<String> leftOut() {
        Handshake handshake = handshake();
        List<String> left = new ArrayList<>();
        BiConsumer<Boolean, String> unless = (checked, what) -> left.addAll(checked ? List.of() : List.of(what));
        unless.accept(handshake.has(Trait.MINOR), "minor collections");
        unless.accept(handshake.countsExactly(), "that all garbage is freed");
        unless.accept(handshake.has(Trait.THREADS), "threads");
        unless.accept(!handshake.has(Trait.THREADS) || handshake.has(Trait.IDLE_DETACH), "detaching while idle");
        unless.accept(handshake.has(Trait.SCHEDULES), "chosen schedules");
        left.add("layout");
        unless.accept(handshake.has(Trait.OUT_OF_MEMORY), "running out of memory");
        unless.accept(!handshake.has(Trait.WEAK) || handshake.has(Trait.EPHEMERONS), "ephemerons");
        Set<Feature> features = handshake.guarantees().features();
        Stream.of(Feature.values()).forEach(feature -> unless.accept(features.contains(feature), feature.toString()));
        return left;
    }

    /** The invariants that the process is held to. */
    public Set<Invariant> invariants() {
        return Stream.of(Invariant.values())
                .filter(invariant -> traitsFor(invariant)
                        .filter(handshake().traits()::containsAll)
                        .isPresent())
                .collect(Collectors.toSet());
    }

    /** What a handshake has to say for a process to be held to an invariant; empty if none is. */
    public static Optional<List<Trait>> traitsFor(Invariant invariant) {
        return Optional.ofNullable(
                switch (invariant) {
                    case NOTHING_LOST, CONTENTS_PRESERVED, SHARING_PRESERVED, TERMINATES, NO_CRASH -> List.of();
                    case NOTHING_EXTRA -> List.of(Trait.PRECISE, Trait.COUNTING);
                    case EXACT_LAYOUT -> List.of(Trait.UNMOVED);
                    case SHARE_HONOURED -> List.of(Trait.OUT_OF_MEMORY);
                    case WEAK_KEPT_WHILE_ALIVE -> List.of(Trait.WEAK);
                    case WEAK_CLEARED_WHEN_DEAD -> List.of(Trait.PRECISE, Trait.WEAK);
                    case PHANTOM_CLEARED_LAST -> List.of(Trait.PHANTOM);
                    case FINALISED_ONCE -> List.of(Trait.FINALISERS);
                    case PINS_HOLD -> List.of(Trait.PINS);
                    case AMBIGUOUS_ROOTS_HOLD -> List.of(Trait.AMBIGUOUS_ROOTS);
                    case HASH_IS_STABLE -> List.of(Trait.HASHES);
                    default -> null;
                });
    }

    /** How many objects the process has allocated and described, which leaves out those of its loops. */
    public long allocations() {
        return allocations.sum();
    }

    /** How many of them got an address that another object of the same heap had had.  */
    public long reuses() {
        return reuses.sum();
    }

    /** Whether it was seen to free objects under each option value that was tried. */
    public boolean alwaysFreed() {
        return freeing.containsAll(tried);
    }

    /** How many processes have been started for it. */
    public long processes() {
        return adapters.started();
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
