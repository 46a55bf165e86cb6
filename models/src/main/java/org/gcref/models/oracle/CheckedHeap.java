package org.gcref.models.oracle;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.machine.AccessLog;
import org.gcref.models.oracle.heap.Census;
import org.gcref.models.oracle.heap.RawHeap;
import org.gcref.models.oracle.state.MutatorState;
import org.gcref.models.oracle.state.WordNames;
import org.gcref.reference.Node;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Heap;
import org.gcref.spec.Mutator;
import org.gcref.spec.Scope;
import org.gcref.spec.SettingsException;
import org.gcref.spec.machine.HaltedException;
import org.gcref.spec.machine.HardwareMachine;
import org.gcref.spec.machine.Machine;

/** A collector's heap and the reference's, side by side. */
public final class CheckedHeap implements AutoCloseable {
    private final Machine machine;
    private final Guarantees guarantees;
    private final OracleState oracle;
    private final CheckingObserver checker;
    private final Heap heap;
    private final Supervisor supervisor;
    final ProgramWaits waits = new ProgramWaits();
    private volatile @Nullable Census requested;

    /** Hears how a run is going. */
    public interface Supervisor {
        /** An operation has finished. */
        void progress();

        /** Something has gone wrong, at this line of the program or else at 0. The first report counts. */
        void fail(Throwable cause, int line);

        boolean hasFailed();

        boolean isFair();

        AccessLog accessLog();

        /** The calling thread is going to run a mutator of this name. */
        void begins(String name);
    }

    /**
     * Opens a heap of the subject's.
     *
     * @throws SettingsException if the heap is too small for the collector or too large for the JVM
     */
    public CheckedHeap(Subject subject, Machine machine, int words, Probe probe, Supervisor supervisor) {
        this.machine = machine;
        this.supervisor = supervisor;
        guarantees = subject.guarantees();
        if (words < guarantees.minimumWords()) {
            throw new SettingsException("a heap of " + words + " word" + (words == 1 ? "" : "s") + " is too small for "
                    + subject + ", which needs at least " + guarantees.minimumWords());
        }
        // The checking machine takes only the pages that are written.
        if (machine instanceof HardwareMachine
                && (long) words * Long.BYTES > Runtime.getRuntime().maxMemory()) {
            throw tooLarge(words);
        }
        oracle = new OracleState(guarantees, words, probe);
        checker = new CheckingObserver(oracle, words, violation -> supervisor.fail(violation, 0));
        heap = subject.collector().open(machine, words, subject.settings(), checker);
        oracle.open(new RawHeap(heap.view(), words, supervisor.accessLog()));
    }

    /** The error for a heap that does not fit in the JVM, alone or with the reference's copy of its objects. */
    public static SettingsException tooLarge(int words) {
        return new SettingsException("a heap of " + words + " words (" + (((long) words * Long.BYTES) >> 20)
                + " MiB), with the reference's copy of its objects, is too large for this JVM, which may use "
                + (Runtime.getRuntime().maxMemory() >> 20) + " MiB");
    }

    /** Attaches the first mutator. */
    public CheckedMutator attach(int slots, IntFunction<String> slotNames) {
        Mutator real = heap.attach(slots);
        synchronized (oracle) {
            MutatorState state = new MutatorState(real, oracle.updates(), new Node[slots], "", slotNames);
            oracle.mutators().add(state);
            return new CheckedMutator(this, state);
        }
    }

    /**
     * Runs each body on a mutator of its own, with a copy of the parent's slots, and waits for them all. They run at
     * the same time if the collector supports threads, and one after another if not.
     */
    public void runThreads(CheckedMutator parent, List<Consumer<CheckedMutator>> bodies) {
        List<Runnable> joins = new ArrayList<>();
        waits.begin(bodies.size());
        try {
            for (Consumer<CheckedMutator> body : bodies) {
                String name = "thread " + (joins.size() + 1);
                // Earlier threads are running already, so this attaches in the middle of whatever they do.
                CheckedMutator child = parent.fork(name);
                Runnable life = () -> live(child, body);
                joins.add(guarantees.threads() ? machine.spawn(name, life)::join : life);
            }
            parent.idle();
        } catch (RuntimeException | Error e) {
            supervisor.fail(e, parent.line());
        }
        for (Runnable join : joins) {
            try {
                join.run();
            } catch (RuntimeException e) {
                supervisor.fail(e, 0);
            }
        }
        stopIfFailed();
        parent.resume();
    }

    private void live(CheckedMutator child, Consumer<CheckedMutator> body) {
        try {
            supervisor.begins(child.state.name());
            child.resume();
            body.accept(child);
            waits.leave();
            child.close();
        } catch (RuntimeException | Error e) {
            supervisor.fail(e, child.line());
        }
    }

    void progress() {
        supervisor.progress();
        stopIfFailed();
    }

    void stopIfFailed() {
        if (supervisor.hasFailed()) {
            throw new HaltedException(new IllegalStateException("the run has failed"));
        }
    }

    public Guarantees guarantees() {
        return guarantees;
    }

    /** Whether every thread that can run does, sooner or later. */
    public boolean isFair() {
        return supervisor.isFair();
    }

    boolean isOnHardware() {
        return machine instanceof HardwareMachine;
    }

    CheckingObserver checker() {
        return checker;
    }

    OracleState oracle() {
        return oracle;
    }

    void collectedOnRequest(@Nullable Census census) {
        requested = census;
    }

    /** What was live after the last collection that the program asked for; null if it asked for none. */
    public @Nullable Census census() {
        return requested;
    }

    public long collections() {
        synchronized (oracle) {
            return checker.collections(Scope.MINOR);
        }
    }

    /** The collector's own figures. Every mutator must be closed. */
    public Map<String, Number> statistics() {
        return heap.statistics();
    }

    /** A heap word's name in the program's terms, if it belongs to a reachable object. */
    public Optional<String> nameOf(int address) {
        synchronized (oracle) {
            return WordNames.of(oracle.heap(), oracle.roots(), address);
        }
    }

    /** Shows the probe what a failure has left, wherever the threads were. */
    public void showFailure() {
        synchronized (oracle) {
            oracle.probe().failed(() -> oracle.snapshot(false));
        }
    }

    @Override
    public void close() {
        heap.close();
    }
}
