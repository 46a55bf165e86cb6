package org.gcref.models.harness.run;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.machine.AccessLog;
import org.gcref.models.machine.Feedback;
import org.gcref.models.machine.RunThread;
import org.gcref.models.machine.Sites;
import org.gcref.models.machine.Work;
import org.gcref.models.machine.checking.CheckingMachine;
import org.gcref.models.machine.explore.Exploration;
import org.gcref.models.machine.explore.Explorer;
import org.gcref.models.machine.explore.ExploringMachine;
import org.gcref.models.machine.explore.Search;
import org.gcref.models.oracle.CheckedHeap;
import org.gcref.models.oracle.CheckedMutator;
import org.gcref.models.oracle.Probe;
import org.gcref.models.program.BadInput;
import org.gcref.models.program.OutOfRoom;
import org.gcref.models.program.Program;
import org.gcref.spec.Invariant;
import org.gcref.spec.SettingsException;
import org.gcref.spec.machine.HaltedException;
import org.gcref.spec.machine.HardwareMachine;
import org.gcref.spec.machine.Machine;

/** One trial under way. It keeps the first thing that goes wrong, on any thread, and then brings the others down. */
final class Execution<P extends Program> implements CheckedHeap.Supervisor {
    /** The largest run that is repeated to find source lines, which takes a stack trace at each write. */
    private static final int MOST_TRACED_OPERATIONS = 50_000;

    private static final int MOST_TRACED_WORDS = 1 << 21;

    /** The same for its last operation, which may be an endless loop. */
    private static final int MOST_TRACED_ACCESSES = 200_000;

    private static final int MOST_WRAPPINGS = 8;

    private final Trial<P> trial;
    private final Probe probe;
    private final Machine machine;
    private final AtomicLong pulse;
    private final long firstPulse;
    private final @Nullable Feedback feedback = RunThread.feedback();
    private final AtomicReference<@Nullable Problem> problem = new AtomicReference<>();
    private final Map<String, Thread> threads = new ConcurrentSkipListMap<>();
    private volatile @Nullable CheckedMutator main;

    private Map<String, Number> statistics = Map.of();

    private record Problem(Throwable cause, int line) {}

    /** Ends a run that has done as much as its feedback allows. */
    private static final class OutOfWork extends RuntimeException {
        OutOfWork() {
            super("the run has used up its work", null, false, false);
        }
    }

    /** Prepares a run on the calling thread, which adds to {@code pulse} for each operation. */
    Execution(Trial<P> trial, Machine machine, Probe probe, AtomicLong pulse) {
        this.trial = trial;
        this.machine = machine;
        this.probe = probe;
        this.pulse = pulse;
        firstPulse = pulse.get();
    }

    /**
     * Carries out a trial on the calling thread, telling {@code starting} of each of its runs. To {@code diagnose} a
     * failure is to run it again for the lines that wrote the bad words. A search may also use {@code otherCores}.
     */
    static <P extends Program> Outcome perform(
            Trial<P> trial,
            Probe probe,
            boolean diagnose,
            List<Executor> otherCores,
            AtomicLong pulse,
            Consumer<Execution<P>> starting) {
        long operations = pulse.get();
        long start = System.nanoTime();
        List<Execution<P>> last = new ArrayList<>();
        AtomicLong collections = new AtomicLong();
        Consumer<Machine> body = machine -> {
            Execution<P> execution = new Execution<>(trial, machine, probe, pulse);
            synchronized (last) {
                last.clear();
                last.add(execution);
            }
            starting.accept(execution);
            execution.run();
            collections.addAndGet(execution.collections());
        };
        Feedback feedback = trial.feedback().orElse(null);
        RunThread.reportTo(feedback);
        Consumer<String> listener = feedback == null ? probe::step : feedback::step;
        Optional<Search> search = trial.search();
        if (search.isEmpty()) {
            OptionalLong schedule = trial.schedule();
            CheckingMachine checking =
                    schedule.isPresent() ? new CheckingMachine(schedule.getAsLong(), listener) : null;
            body.accept(checking != null ? checking : new HardwareMachine());
            Outcome outcome = last.get(0).outcome(Duration.ofNanos(System.nanoTime() - start));
            Failure failure = outcome.failure();
            if (!diagnose
                    || failure == null
                    || failure.invariant() == null
                    || (checking != null && checking.accesses() > MOST_TRACED_ACCESSES)
                    || pulse.get() - operations > MOST_TRACED_OPERATIONS
                    || trial.program().heapWords() > MOST_TRACED_WORDS) {
                return outcome;
            }
            Execution<P> traced = new Execution<>(
                    trial, new CheckingMachine(schedule.orElse(0), step -> {}, true), Probe.NONE, pulse);
            starting.accept(traced);
            traced.run();
            return outcome.with(traced.explaining(failure));
        }
        String identity = trial.subject().name() + " " + trial.subject().allSettings() + " "
                + trial.program().identity();
        Exploration found =
                Explorer.explore(search.get(), identity, body::accept, listener, probe::searched, otherCores);
        Exploration.Counterexample counterexample = found.counterexample();
        if (counterexample != null) {
            // It may have come from a collector's own thread, after the program's last operation.
            last.get(0).fail(counterexample.cause(), 0);
        }
        Failure failure = counterexample == null ? null : last.get(0).failure();
        return new Outcome(
                failure == null || counterexample == null ? null : failure.under(counterexample.interleaving()),
                null,
                collections.get(),
                Map.of(),
                Outcome.Ending.ITS_OWN,
                found,
                Duration.ofNanos(System.nanoTime() - start));
    }

    /** A failure of the same trial, with what this run adds to it. */
    private Failure explaining(Failure first) {
        Failure again;
        try {
            again = failure();
        } catch (BadInput | SettingsException notOnThisMachine) {
            return first;
        }
        if (again == null) {
            return first;
        }
        boolean sameInvariant = again.invariant() == first.invariant();
        if (sameInvariant && !trial.isOnHardware()) {
            return again;
        }
        boolean sameCause =
                sameInvariant && again.detail().startsWith(first.detail().split(";", -1)[0]);
        return new Failure(
                first.invariant(),
                sameCause ? again.detail() : first.detail() + "; on the checking machine, " + again,
                first.line());
    }

    Trial<P> trial() {
        return trial;
    }

    private void run() {
        P program = trial.program();
        begins("main");
        try {
            CheckedHeap heap = new CheckedHeap(trial.subject(), machine, program.heapWords(), probe, this);
            if (machine instanceof ExploringMachine exploring) {
                exploring.nameHeapWords(heap::nameOf);
            } else if (machine instanceof CheckingMachine checking) {
                probe.opened(checking.monitored());
            }
            CheckedMutator mutator = heap.attach(program.slots(), program::slotName);
            main = mutator;
            program.run(mutator);
            // What the program did after its last collection has not been looked at yet.
            mutator.inspect();
            mutator.close();
            statistics = machine instanceof ExploringMachine ? Map.of() : heap.statistics();
            heap.close();
            if (feedback != null && !hasFailed()) {
                feedback.finish(work());
            }
        } catch (OutOfMemoryError e) {
            main = null;
            fail(e, 0);
        } catch (RuntimeException | Error e) {
            fail(e, mainLine());
            CheckedMutator mutator = main;
            if (mutator != null && !probe.equals(Probe.NONE)) {
                mutator.heap().showFailure();
            }
        } finally {
            RunThread.reportTo(null);
        }
    }

    /** What the run has cost so far, but for its probes. */
    private long work() {
        return Work.TRIAL
                + collections() * Work.COLLECTION
                + (pulse.getOpaque() - firstPulse) * Work.OPERATION
                + (machine instanceof CheckingMachine checking ? checking.work() : 0)
                + (machine instanceof ExploringMachine exploring ? exploring.work() : 0);
    }

    private long collections() {
        CheckedMutator mutator = main;
        return mutator == null ? 0 : mutator.heap().collections();
    }

    private Outcome outcome(Duration time) {
        CheckedMutator mutator = main;
        return new Outcome(
                failure(),
                mutator == null ? null : mutator.heap().census(),
                collections(),
                statistics,
                feedback == null && endsEarly(problem.get()) ? Outcome.Ending.OUT_OF_ROOM : Outcome.Ending.ITS_OWN,
                null,
                time);
    }

    /** Whether this moment does not count towards a hang. */
    boolean isExcused() {
        return machine instanceof ExploringMachine exploring && exploring.isDeciding();
    }

    /** Gives up on a run that makes no progress. Called by the watchdog, so it takes no lock that the run may hold. */
    Outcome abandon(Duration waited) {
        StringJoiner where = new StringJoiner("; ", ": ", "").setEmptyValue("");
        threads.forEach((name, thread) -> Optional.of(Sites.of(thread))
                .filter(lines -> !lines.isEmpty())
                .ifPresent(lines -> where.add(name + " is at " + lines)));
        String detail = "no operation finished in " + waited.toSeconds() + " s" + where;
        fail(Invariant.TERMINATES.violated(detail), mainLine());
        // A program that may end early has still to end.
        Failure first = failure();
        return new Outcome(
                first != null ? first : new Failure(Invariant.TERMINATES, detail, mainLine()),
                null,
                0,
                Map.of(),
                Outcome.Ending.ABANDONED,
                null,
                waited);
    }

    /** Ends a run, and any search that it is part of, without a verdict. Any thread may call this. */
    void cancel() {
        fail(new BadInput("the run was cancelled"), 0);
    }

    private int mainLine() {
        CheckedMutator mutator = main;
        return mutator == null ? 0 : mutator.line();
    }

    @Override
    public void progress() {
        pulse.setOpaque(pulse.getOpaque() + 1);
        if (machine instanceof CheckingMachine checking) {
            checking.progress();
        } else if (machine instanceof ExploringMachine exploring) {
            exploring.progress();
        }
        if (feedback != null && feedback.exceeds(work())) {
            fail(new OutOfWork(), 0);
        }
    }

    @Override
    public void fail(Throwable thrown, int line) {
        // A thread that merely unwinds from a halt knows the cause, but not the line of the thread that met it.
        Throwable halted = thrown instanceof HaltedException ? thrown.getCause() : null;
        Problem found = halted != null ? new Problem(halted, 0) : new Problem(thrown, line);
        problem.updateAndGet(
                first -> first == null || (first.line() == 0 && first.cause().equals(found.cause())) ? found : first);
        if (endsEarly(found) && machine instanceof ExploringMachine exploring) {
            exploring.cutShort();
        }
        machine.halt(found.cause());
        if (feedback != null) {
            feedback.cancel();
        }
    }

    private boolean endsEarly(@Nullable Problem found) {
        Throwable cause = found == null ? null : found.cause();
        return cause instanceof OutOfWork
                || (cause instanceof SettingsException && trial.feedback().isPresent())
                || (cause instanceof OutOfRoom && trial.program().mayEndEarly());
    }

    @Override
    public void begins(String name) {
        // A collector that has only one thread runs every mutator on the first.
        if (trial.search().isEmpty() && !Thread.currentThread().equals(threads.get("main"))) {
            threads.put(name, Thread.currentThread());
        }
    }

    @Override
    public AccessLog accessLog() {
        return machine instanceof ExploringMachine exploring
                ? exploring.accessLog()
                : machine instanceof CheckingMachine checking ? checking.accessLog() : AccessLog.NONE;
    }

    @Override
    public boolean isFair() {
        return !(machine instanceof ExploringMachine);
    }

    @Override
    public boolean hasFailed() {
        return problem.get() != null;
    }

    /** The JVM wraps that error where it meets it while loading or linking. */
    private static boolean isOutOfMemory(Throwable thrown) {
        Throwable cause = thrown;
        for (int depth = 0; depth < MOST_WRAPPINGS && cause != null && !(cause instanceof OutOfMemoryError); depth++) {
            cause = cause.getCause();
        }
        return cause instanceof OutOfMemoryError;
    }

    /** What went wrong, or null. Bad input is no verdict on the collector, and is thrown instead. */
    private @Nullable Failure failure() {
        Problem first = problem.get();
        if (first == null || endsEarly(first)) {
            return null;
        }
        Throwable cause = first.cause();
        if (cause instanceof BadInput || cause instanceof SettingsException) {
            throw (RuntimeException) cause;
        }
        if (isOutOfMemory(cause)) {
            throw CheckedHeap.tooLarge(trial.program().heapWords());
        }
        return Failure.of(cause, first.line(), accessLog());
    }
}
