package org.gcref.models.machine.explore;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.checkerframework.checker.nullness.qual.NonNull;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.machine.AccessLog;
import org.gcref.models.machine.Feedback;
import org.gcref.models.machine.RunThread;
import org.gcref.models.machine.Sites;
import org.gcref.models.machine.Work;
import org.gcref.models.machine.checking.CheckingMachine;
import org.gcref.spec.Invariant;
import org.gcref.spec.machine.Cell;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Monitor;
import org.gcref.spec.machine.Signal;
import org.gcref.spec.machine.Task;
import org.gcref.spec.machine.Words;
import org.gcref.spec.machine.WriteMonitor;

/**
 * The machine of one run. The words themselves, with their poison and their monitors, are those of a checking machine;
 * this adds the scheduler, the memory model and the search for data races.
 */
public final class ExploringMachine implements Machine {
    private final CheckingMachine checks;
    private final MemoryModel memory;
    private final Schedule schedule;
    private final @Nullable Trace trace;
    private final @Nullable Feedback feedback = RunThread.feedback();
    private long touches;
    private long words;
    private final IdentityHashMap<Object, Ownership> ownerships = new IdentityHashMap<>();

    private static final class Ownership {
        private final AccessHistory uses = new AccessHistory();
        private @Nullable ExploredThread owner;
    }

    ExploringMachine(Chooser chooser, ThreadPool pool, Consumer<String> listener, @Nullable Trace trace, boolean weak) {
        this.trace = trace;
        memory = new MemoryModel(weak);
        checks = new CheckingMachine(0, listener, trace != null);
        schedule = new Schedule(chooser, pool, memory, new Location(checks.words("fences", 1), "fences", 0, 0), trace);
        checks.describeThreadsBy(schedule.scheduler());
    }

    public AccessLog accessLog() {
        return checks.accessLog();
    }

    Schedule schedule() {
        return schedule;
    }

    /** Says that an operation has finished, which renews the budget of accesses (TERMINATES). */
    public void progress() {
        checks.progress();
    }

    /** Whether the memory model is working out what a load may see, which is no time of the collector's. Any thread may ask. */
    public boolean isDeciding() {
        return memory.isDeciding();
    }

    /** What the run has cost so far, in {@linkplain Work work}. */
    public long work() {
        return checks.work()
                + schedule.scheduler().work()
                + schedule.steps() * Work.STEP
                + touches * Work.TOUCH
                + words * Work.SHADOW_WORD;
    }

    /** Ends the run without a verdict. */
    public void cutShort() {
        halt(new Schedule.Cut());
    }

    /** Gives a traced run the names of heap words. An address without a name gives nothing. */
    public void nameHeapWords(IntFunction<Optional<String>> names) {
        if (trace != null) {
            trace.nameHeapWords(names);
        }
    }

    /** Waits for the turn to make an access. */
    ExploredThread await(Access access) {
        ExploredThread thread = schedule.await(access);
        // Monitors only read, so they would find nothing new. One that keeps a history begins it afterwards.
        checks.setMonitoring(!schedule.isRepeating());
        return thread;
    }

    /** Makes an access that has the turn. */
    Event perform(ExploredThread thread, Access access) {
        String what = trace == null ? "" : Trace.describe(access);
        if (feedback != null) {
            Sharing.beforeStep(feedback, thread, access, schedule.steps());
        }
        if (access.reads()) {
            touch(thread, access.location(), AccessHistory.Way.ATOMIC_READ, what);
        }
        boolean stale = trace != null && access.isStale(thread.age);
        Event event = memory.perform(thread, access, thread.age);
        if (event.writes) {
            touch(thread, access.location(), AccessHistory.Way.ATOMIC_WRITE, what);
        }
        if (trace != null) {
            trace.add(thread, event, stale);
        }
        if (thread.attempts != null) {
            thread.attempts.stepped(event, schedule.steps() - 1);
        }
        thread.tick();
        return event;
    }

    /** An access that the running thread is making. */
    AccessHistory.Touch touchBy(ExploredThread thread, AccessHistory.Way way, String what) {
        Trace traced = trace;
        return traced == null
                ? new AccessHistory.Touch(thread.id, thread.time(), way, what, "", 0)
                : new AccessHistory.Touch(thread.id, thread.time(), way, what, Sites.innermost(), traced.size());
    }

    void touch(ExploredThread thread, Location location, AccessHistory.Way way, String what) {
        thread.leaveSpanFor(location);
        touches++;
        if (feedback != null) {
            location.sharing().touch(feedback, thread, way.writes(), schedule.steps());
        }
        AccessHistory.Touch rival = location.accesses.rival(thread, way);
        Trace traced = trace;
        if (rival != null) {
            throw Invariant.NO_DATA_RACE.violated(
                    traced == null
                            ? "on " + location.array
                            : traced.race(location, rival, touchBy(thread, way, what), schedule.threads()));
        }
        if (traced == null) {
            location.accesses.add(thread.id, thread.time(), way);
        } else {
            location.accesses.add(touchBy(thread, way, what));
        }
    }

    @Override
    public Words words(String name, int length) {
        return explored(name, length);
    }

    private ExploredWords explored(String name, int length) {
        words += length;
        return new ExploredWords(
                this, checks.words(name, length), name, schedule.running().newKey());
    }

    @Override
    public <T extends @NonNull Object> Cell<T> cell(String name, T initial) {
        Words index = words(name, 1);
        List<T> values = new ArrayList<>();
        values.add(initial);
        return new Cell<>() {
            @Override
            public T get() {
                return values.get((int) index.getVolatile(0));
            }

            @Override
            public void set(T value) {
                values.add(value);
                index.setVolatile(0, values.size() - 1L);
            }

            @Override
            public T peek() {
                return values.get((int) index.peek(0));
            }
        };
    }

    /**
     * A waiter tests its condition with ordinary loads. Failing that, it notes the wakes so far, tests again, and
     * blocks.
     */
    @Override
    public Signal signal(String name) {
        ExploredWords wakes = explored(name, 1);
        return new Signal() {
            @Override
            public void await(BooleanSupplier awaited) {
                BooleanSupplier condition = checks.logged(awaited);
                if (schedule.forgetsFailedAttempts()) {
                    attempts().await(condition, wakes);
                    return;
                }
                if (condition.getAsBoolean()) {
                    return;
                }
                Store seen = wakes.spin(0, Access.Mode.SIGNAL, 0);
                while (!condition.getAsBoolean()) {
                    seen = wakes.waitForStore(0, Access.Mode.SIGNAL, 0, seen);
                }
                schedule.running().retested = true;
            }

            @Override
            public void wake() {
                wakes.update(0, Access.Mode.SIGNAL, count -> count + 1);
            }
        };
    }

    @Override
    public boolean retry(BooleanSupplier attempt) {
        if (!schedule.forgetsFailedAttempts()) {
            return Machine.super.retry(attempt);
        }
        attempts().retry(attempt);
        return false;
    }

    private Attempts attempts() {
        ExploredThread thread = schedule.running();
        Attempts attempts = thread.attempts == null ? new Attempts(thread, memory) : thread.attempts;
        thread.attempts = attempts;
        return attempts;
    }

    @Override
    public Task spawn(String name, Runnable body) {
        ExploredThread child = schedule.spawn(name, body);
        return () -> {
            ExploredThread joiner =
                    await(new Access(Access.Type.JOIN, Access.Mode.OPAQUE, schedule.fences(), 0, null, child));
            joiner.endSpan();
            joiner.acted();
            joiner.clock = Clocks.join(joiner.clock, child.clock);
        };
    }

    @Override
    public void fullFence() {
        Access access = new Access(Access.Type.FENCE, Access.Mode.VOLATILE, schedule.fences(), 0, null, null);
        ExploredThread thread = await(access);
        Event event = memory.fullFence(thread, access);
        thread.acted();
        if (trace != null) {
            trace.add(thread, event, false);
        }
    }

    @Override
    public void acquireFence() {
        schedule.running().acted();
        memory.acquireFence(schedule.running());
    }

    @Override
    public void releaseFence() {
        schedule.running().acted();
        memory.releaseFence(schedule.running());
    }

    @Override
    public void halt(Throwable cause) {
        schedule.halt(cause);
    }

    @Override
    public void announce(String step) {
        ExploredThread thread = schedule.running();
        if (trace != null) {
            trace.announce(thread, step);
        }
        checks.announce(step);
    }

    @Override
    public void monitor(Invariant invariant, String step, Monitor monitor) {
        checks.monitor(invariant, step, monitor);
    }

    @Override
    public void watch(Invariant invariant, Words words, WriteMonitor monitor) {
        if (words instanceof ExploredWords explored) {
            checks.watch(invariant, explored.checked(), monitor);
        }
    }

    /** Besides having one owner at a time, the object must be handed over by a release and an acquire. */
    @Override
    public void own(Object state) {
        ExploredThread thread = schedule.running();
        thread.acted();
        Ownership ownership = ownerships.computeIfAbsent(state, key -> new Ownership());
        if ((ownership.owner != null && ownership.owner != thread)
                || ownership.uses.rival(thread, AccessHistory.Way.PLAIN_WRITE) != null) {
            throw Invariant.SINGLE_OWNER.violated(
                    thread.name + " uses a " + state.getClass().getSimpleName()
                            + " that another thread has not handed over" + Sites.suffix(Sites.here()));
        }
        ownership.uses.add(thread.id, thread.time(), AccessHistory.Way.PLAIN_WRITE);
        ownership.owner = thread;
    }

    @Override
    public void disown(Object state) {
        own(state);
        ownerships.computeIfAbsent(state, key -> new Ownership()).owner = null;
    }
}
