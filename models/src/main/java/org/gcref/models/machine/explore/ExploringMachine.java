package org.gcref.models.machine.explore;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.checkerframework.checker.nullness.qual.NonNull;
import org.checkerframework.checker.nullness.qual.Nullable;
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
    private final IdentityHashMap<Object, Ownership> ownerships = new IdentityHashMap<>();

    private static final class Ownership {
        private final AccessHistory uses = new AccessHistory();
        private @Nullable ExploredThread owner;
    }

    ExploringMachine(Chooser chooser, ThreadPool pool, Consumer<String> listener, @Nullable Trace trace, boolean weak) {
        this.trace = trace;
        memory = new MemoryModel(weak);
        checks = new CheckingMachine(0, listener);
        schedule = new Schedule(chooser, pool, memory, new Location(checks.words("fences", 1), "fences", 0));
    }

    Schedule schedule() {
        return schedule;
    }

    /** Says that an operation has finished, which renews the budget of accesses (TERMINATES). */
    public void progress() {
        checks.progress();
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
        // Monitors only read, so they would find what they found before.
        checks.setMonitoring(!schedule.isRepeating());
        return thread;
    }

    /** The reading half of an access that has the turn. */
    long load(ExploredThread thread, Access access) {
        touch(thread, access.location(), AccessHistory.Way.ATOMIC_READ);
        return memory.load(thread, access, thread.age);
    }

    /** The writing half. The caller then changes the word itself. */
    void store(ExploredThread thread, Access access, long value) {
        touch(thread, access.location(), AccessHistory.Way.ATOMIC_WRITE);
        memory.store(thread, access, value);
    }

    /** Ends an access, with what it read and what it wrote, as far as it did either. */
    void finish(ExploredThread thread, Access access, OptionalLong read, OptionalLong written) {
        thread.clock = Clocks.tick(thread.clock, thread.id);
        if (trace != null) {
            trace.add(thread, access, read, written);
        }
    }

    void touch(ExploredThread thread, Location location, AccessHistory.Way way) {
        Trace traced = trace;
        String site = traced == null ? null : Trace.site();
        AccessHistory.Rival rival = location.accesses.touch(thread, way, site);
        if (rival != null) {
            throw Invariant.NO_DATA_RACE.violated(
                    way + " of " + (traced == null ? location.array : traced.name(location))
                            + " by " + thread.name + " (" + site + ") is not ordered after " + rival.way() + " by "
                            + schedule.threads().get(rival.thread()).name + " (" + rival.site() + ")");
        }
    }

    @Override
    public Words words(String name, int length) {
        return explored(name, length);
    }

    private ExploredWords explored(String name, int length) {
        return new ExploredWords(this, checks.words(name, length), name);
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
            public void await(BooleanSupplier condition) {
                if (condition.getAsBoolean()) {
                    return;
                }
                long seen = wakes.load(0, Access.Mode.SIGNAL);
                while (!condition.getAsBoolean()) {
                    seen = wakes.waitForStore(0, Access.Mode.SIGNAL, seen);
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
    public Task spawn(String name, Runnable body) {
        ExploredThread child = schedule.spawn(name, body);
        return () -> {
            ExploredThread joiner =
                    await(new Access(Access.Type.JOIN, Access.Mode.OPAQUE, schedule.fences(), 0, child));
            joiner.clock = Clocks.join(joiner.clock, child.clock);
        };
    }

    @Override
    public void fullFence() {
        Access access = new Access(Access.Type.FENCE, Access.Mode.VOLATILE, schedule.fences(), 0, null);
        ExploredThread thread = await(access);
        memory.fullFence(thread);
        finish(thread, access, OptionalLong.empty(), OptionalLong.empty());
    }

    @Override
    public void acquireFence() {
        memory.acquireFence(schedule.running());
    }

    @Override
    public void releaseFence() {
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
        Ownership ownership = ownerships.computeIfAbsent(state, key -> new Ownership());
        if ((ownership.owner != null && ownership.owner != thread)
                || ownership.uses.touch(thread, AccessHistory.Way.PLAIN_WRITE, null) != null) {
            throw Invariant.SINGLE_OWNER.violated(thread.name + " uses a "
                    + state.getClass().getSimpleName() + " that another thread has not handed over");
        }
        ownership.owner = thread;
    }

    @Override
    public void disown(Object state) {
        own(state);
        ownerships.computeIfAbsent(state, key -> new Ownership()).owner = null;
    }
}
