package org.gcref.models.machine.checking;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.checkerframework.checker.nullness.qual.NonNull;
import org.gcref.models.machine.AccessLog;
import org.gcref.models.machine.ModelThread;
import org.gcref.models.machine.Probes;
import org.gcref.models.machine.Scheduler;
import org.gcref.models.machine.Sites;
import org.gcref.models.machine.Work;
import org.gcref.spec.Invariant;
import org.gcref.spec.machine.Cell;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Monitor;
import org.gcref.spec.machine.Signal;
import org.gcref.spec.machine.Task;
import org.gcref.spec.machine.Words;
import org.gcref.spec.machine.WriteMonitor;

/**
 * Runs a collector one thread at a time under a seeded schedule. It poisons freed words, evaluates the collector's
 * monitors, verifies ownership, and turns a deadlock or an endless loop into a violation. Memory is sequentially
 * consistent.
 */
public final class CheckingMachine implements Machine {
    /** No operation needs nearly this many accesses for each word of the machine. */
    private static final long ACCESSES_PER_WORD = 200;

    private static final long SPARE_ACCESSES = 200_000;

    private final RandomSchedule schedule;
    private final Scheduler<?> scheduler;
    private final Consumer<String> listener;
    private final Map<String, List<Runnable>> monitors = new HashMap<>();
    private final List<Runnable> constantMonitors = new ArrayList<>();
    private final IdentityHashMap<Object, ModelThread> owners = new IdentityHashMap<>();
    private final Set<Invariant> monitored = EnumSet.noneOf(Invariant.class);

    final CheckedAccessLog log;

    /** The scheduler of the threads that use it, which need not be its own. */
    private Scheduler<?> threads;

    private long budget = SPARE_ACCESSES;
    private long accesses;

    /** What the run has done so far, however long the accesses were. */
    private long calls;

    private boolean testingCondition;
    private boolean monitoring = true;

    /**
     * A machine whose first thread is the calling one.
     *
     * @param listener hears every announced step
     */
    public CheckingMachine(long seed, Consumer<String> listener) {
        this(seed, listener, false);
    }

    /** The same, and if it is {@code traced} it notes where each word was last changed. */
    public CheckingMachine(long seed, Consumer<String> listener, boolean traced) {
        log = new CheckedAccessLog(traced);
        schedule = new RandomSchedule(seed);
        scheduler = schedule.scheduler;
        threads = scheduler;
        this.listener = listener;
    }

    /** For a machine that runs the threads itself: gives what a hang says of them. */
    public void describeThreadsBy(Scheduler<?> other) {
        threads = other;
    }

    public AccessLog accessLog() {
        return log;
    }

    /** A wait's condition that leaves in the {@link #accessLog} what it has read. */
    public BooleanSupplier logged(BooleanSupplier condition) {
        return log.noting(condition);
    }

    /** Says that an operation has finished, which renews the budget of accesses (TERMINATES). */
    public void progress() {
        accesses = 0;
    }

    /** What the run has cost so far, in {@linkplain Work work}. */
    public long work() {
        return calls * Work.ACCESS + log.peeks() * Work.PEEK + scheduler.work();
    }

    void plainAccess(int words) {
        scheduler.throwIfHalted();
        calls++;
        accesses += Math.max(1, words);
        if (accesses > budget) {
            throw Invariant.TERMINATES.violated(
                    "no operation finished within " + budget + " memory accesses: " + threads.describe());
        }
    }

    void synchronisingAccess() {
        plainAccess(1);
        if (!testingCondition) {
            run(constantMonitors);
            schedule.maybeSwitch();
        }
    }

    @Override
    public Words words(String name, int length) {
        budget += ACCESSES_PER_WORD * length;
        CheckedWords words = new CheckedWords(this, log.arrays(), name, length);
        log.add(words);
        return words;
    }

    @Override
    public <T extends @NonNull Object> Cell<T> cell(String name, T initial) {
        return new Cell<>() {
            private T value = initial;

            @Override
            public T get() {
                synchronisingAccess();
                return value;
            }

            @Override
            public void set(T value) {
                synchronisingAccess();
                this.value = value;
            }

            @Override
            public T peek() {
                return value;
            }
        };
    }

    @Override
    public Signal signal(String name) {
        return new Signal() {
            @Override
            public void await(BooleanSupplier condition) {
                synchronisingAccess();
                while (!holds(logged(condition))) {
                    schedule.block(this);
                }
            }

            @Override
            public void wake() {
                synchronisingAccess();
                schedule.wake(this);
            }

            @Override
            public String toString() {
                return name;
            }
        };
    }

    /** Testing a condition and going to sleep are one step, as they are under the hardware machine's lock. */
    private boolean holds(BooleanSupplier condition) {
        testingCondition = true;
        boolean holds = condition.getAsBoolean();
        testingCondition = false;
        return holds;
    }

    @Override
    public Task spawn(String name, Runnable body) {
        return schedule.spawn(name, body);
    }

    @Override
    public void fullFence() {
        synchronisingAccess();
    }

    @Override
    public void acquireFence() {
        synchronisingAccess();
    }

    @Override
    public void releaseFence() {
        synchronisingAccess();
    }

    @Override
    public void halt(Throwable cause) {
        scheduler.halt(cause);
    }

    @Override
    public void announce(String step) {
        scheduler.throwIfHalted();
        listener.accept(step);
        run(monitors.getOrDefault(step, List.of()));
        run(constantMonitors);
    }

    /** Turns the monitors of steps on or off. */
    public void setMonitoring(boolean on) {
        monitoring = on;
    }

    private void run(List<Runnable> checks) {
        if (monitoring && !checks.isEmpty()) {
            // A monitor that throws ends the run, muted or not.
            Probes.mute();
            for (int index = 0; index < checks.size(); index++) {
                checks.get(index).run();
            }
            Probes.unmute();
        }
    }

    @Override
    public void monitor(Invariant invariant, String step, Monitor monitor) {
        List<Runnable> list =
                step.equals(EVERY_STEP) ? constantMonitors : monitors.computeIfAbsent(step, key -> new ArrayList<>());
        list.add(() -> {
            log.forgetPeeks();
            require(invariant, monitor.check());
        });
        monitored.add(invariant);
    }

    /** The invariants that the collector has brought monitors for. */
    public Set<Invariant> monitored() {
        return monitored;
    }

    @Override
    public void own(Object state) {
        ModelThread user = scheduler.running();
        ModelThread owner = owners.put(state, user);
        if (owner != null && owner != user) {
            throw Invariant.SINGLE_OWNER.violated(user.name + " uses a "
                    + state.getClass().getSimpleName() + " that " + owner.name + " owns" + Sites.suffix(Sites.here()));
        }
    }

    @Override
    public void disown(Object state) {
        own(state);
        owners.remove(state);
    }

    /** The words accessed since the last {@link #progress}: a measure of work that is the same on every machine. */
    public long accesses() {
        return accesses;
    }

    @Override
    public void watch(Invariant invariant, Words words, WriteMonitor monitor) {
        if (words instanceof CheckedWords checked) {
            monitored.add(invariant);
            checked.watch((index, old, value) -> {
                log.forgetPeeks();
                require(invariant, monitor.check(index, old, value));
            });
        }
    }

    private void require(Invariant invariant, Optional<String> fault) {
        if (fault.isPresent()) {
            throw invariant.violated(fault.get() + Sites.suffix(Sites.here()) + log.ofPeeks());
        }
    }

    void block(Object event) {
        schedule.block(event);
    }

    void wake(Object event) {
        schedule.wake(event);
    }
}
