package org.gcref.models.kit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.generate.HeapSize;
import org.gcref.spec.Feature;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Kind;
import org.gcref.spec.MisuseException;
import org.gcref.spec.Mutator;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.HardwareMachine;
import org.gcref.spec.machine.Machine;

/** Uses a collector's API wrongly, on real threads, and checks after each wrong call that its heap still works. */
final class Misuses {
    private static final int MUTABLE = 0;
    private static final int IMMUTABLE = 1;
    private static final int THUNK = 2;
    private static final int SPARE = 3;
    private static final int SLOTS = 4;
    private static final int LIVE_WORDS = 4096;
    private static final long DATUM = 77;
    private static final int INTERRUPTED_COLLECTIONS = 200;

    private final Subject subject;

    Misuses(Subject subject) {
        this.subject = subject;
    }

    /** The wrong calls that apply to the collector, by name. */
    Map<String, Consumer<Mutator>> all() {
        Map<String, Consumer<Mutator>> all = new LinkedHashMap<>();
        for (int slot : List.of(SLOTS, SLOTS + 7, -2)) {
            all.put("copying to slot " + slot, mutator -> mutator.copy(slot, MUTABLE));
            all.put("copying from slot " + slot, mutator -> mutator.copy(SPARE, slot));
        }
        if (subject.guarantees().refusesMisuse()) {
            addSlots(all);
            addObjects(all);
            addStates(all);
        }
        return all;
    }

    private void addSlots(Map<String, Consumer<Mutator>> all) {
        all.put("allocating into no slot", mutator -> mutator.allocateMutable(SLOTS, 1, 1));
        all.put("allocating into the null slot", mutator -> mutator.allocateMutable(Mutator.NULL, 1, 1));
        all.put(
                "a field from no slot",
                mutator -> mutator.allocate(SPARE, Kind.THUNK, new int[] {MUTABLE, SLOTS}, new long[0]));
        all.put("loading into no slot", mutator -> mutator.load(SLOTS, MUTABLE, 0));
        all.put("storing from no slot", mutator -> mutator.store(MUTABLE, 0, SLOTS));
        all.put("updating to no slot", mutator -> mutator.update(THUNK, SLOTS));
        addIf(Feature.SPARKS, all, "taking a spark into no slot", mutator -> mutator.takeSpark(SLOTS));
        addIf(
                Feature.WEAK_POINTERS,
                all,
                "a weak pointer into no slot",
                mutator -> mutator.allocateWeak(SLOTS, MUTABLE, THUNK));
    }

    private void addObjects(Map<String, Consumer<Mutator>> all) {
        all.put("loading from null", mutator -> mutator.load(SPARE, Mutator.NULL, 0));
        all.put("a field past the last", mutator -> mutator.store(MUTABLE, 1, MUTABLE));
        all.put("a negative field", mutator -> mutator.store(MUTABLE, -1, MUTABLE));
        all.put("a data word past the last", mutator -> mutator.storeData(MUTABLE, 1, 0));
        all.put("storing a pointer in an immutable object", mutator -> mutator.store(IMMUTABLE, 0, MUTABLE));
        all.put("storing data in an immutable object", mutator -> mutator.storeData(IMMUTABLE, 0, 1));
        all.put("updating what is no thunk", mutator -> mutator.update(IMMUTABLE, MUTABLE));
        all.put("updating a thunk to itself", mutator -> mutator.update(THUNK, THUNK));
        addIf(
                Feature.WEAK_POINTERS,
                all,
                "an immutable key",
                mutator -> mutator.allocateWeak(SPARE, IMMUTABLE, MUTABLE));
        addIf(Feature.FINALISERS, all, "finalising an immutable object", mutator -> mutator.addFinaliser(IMMUTABLE, 1));
        addIf(Feature.STABLE_POINTERS, all, "freeing no handle", mutator -> mutator.freeStable(1));
        addIf(
                Feature.BULK_COPY,
                all,
                "copying past the last field",
                mutator -> mutator.copyFields(IMMUTABLE, 0, MUTABLE, 1, 1));
        addIf(
                Feature.BULK_COPY,
                all,
                "copying a negative count",
                mutator -> mutator.copyFields(IMMUTABLE, 1, MUTABLE, 1, -1));
        addIf(
                Feature.BULK_COPY,
                all,
                "copying to an immutable object",
                mutator -> mutator.copyFields(MUTABLE, 0, IMMUTABLE, 0, 1));
        addIf(
                Feature.COMPARE_AND_SWAP,
                all,
                "expecting a thunk",
                mutator -> mutator.compareAndSwap(SPARE, MUTABLE, 0, THUNK, MUTABLE));
        addIf(Feature.IDENTITY_HASHES, all, "hashing an immutable object", mutator -> mutator.identityHash(IMMUTABLE));
        addIf(Feature.PIN_AND_UNPIN, all, "pinning a thunk", mutator -> mutator.pin(THUNK));
        addIf(Feature.PIN_AND_UNPIN, all, "unpinning what has no pin", mutator -> mutator.unpin(MUTABLE));
        addIf(
                Feature.AMBIGUOUS_ROOTS,
                all,
                "an offset past the last word",
                mutator -> mutator.setAmbiguous(0, MUTABLE, 3));
        addIf(
                Feature.AMBIGUOUS_ROOTS,
                all,
                "loading from an empty raw root",
                mutator -> mutator.loadAmbiguous(SPARE, 0));
        addIf(
                Feature.SOFT_REFERENCES,
                all,
                "a soft reference to null",
                mutator -> mutator.allocateSoft(SPARE, Mutator.NULL));
        addIf(Feature.PHANTOM_REFERENCES, all, "asking if an object is cleared", mutator -> mutator.isCleared(MUTABLE));
    }

    private void addIf(Feature feature, Map<String, Consumer<Mutator>> all, String name, Consumer<Mutator> call) {
        if (subject.guarantees().features().contains(feature)) {
            all.put(name, call);
        }
    }

    private static void addStates(Map<String, Consumer<Mutator>> all) {
        all.put("resuming a running mutator", Mutator::resume);
        Map<String, Consumer<Mutator>> calls = new LinkedHashMap<>();
        calls.put("closing", Mutator::close);
        calls.put("idling", Mutator::idle);
        calls.put("allocating on", other -> other.allocateMutable(SPARE, 1, 1));
        calls.put("storing on", other -> other.storeData(MUTABLE, 0, 0));
        calls.put("collecting on", other -> other.collect(Scope.MINOR));
        calls.put("forking", Mutator::fork);
        calls.forEach((name, call) -> {
            all.put(name + " an idle fork", mutator -> call.accept(mutator.fork()));
            all.put(name + " a closed mutator", mutator -> call.accept(closedFork(mutator)));
        });
        all.put("resuming a closed mutator", mutator -> closedFork(mutator).resume());
    }

    private static Mutator closedFork(Mutator parent) {
        Mutator fork = parent.fork();
        parent.idle();
        fork.resume();
        fork.close();
        parent.resume();
        return fork;
    }

    /** Makes a wrong call, which must throw. Without a promise of more, any exception will do. */
    void check(String name, Consumer<Mutator> misuse) {
        inAHeap(name, mutator -> {
            try {
                misuse.accept(mutator);
            } catch (RuntimeException refusal) {
                if (refusal instanceof MisuseException || !subject.guarantees().refusesMisuse()) {
                    return;
                }
                throw new AssertionError(name + " threw no MisuseException, but " + refusal, refusal);
            }
            throw new AssertionError(name + " threw nothing");
        });
    }

    /** Collects on a thread that has been interrupted, while another collects too if it may. */
    void checkInterrupt() {
        inAHeap("an interrupt", mutator -> {
            Mutator other = mutator.fork();
            Runnable life = () -> {
                other.resume();
                IntStream.range(0, INTERRUPTED_COLLECTIONS).forEach(each -> other.collect(Scope.FULL));
                other.close();
            };
            CompletableFuture<?> rival = CompletableFuture.runAsync(
                    life, subject.guarantees().threads() ? Misuses::onADaemon : Runnable::run);
            Thread.currentThread().interrupt();
            IntStream.range(0, INTERRUPTED_COLLECTIONS).forEach(each -> mutator.collect(Scope.FULL));
            mutator.idle();
            if (!Thread.interrupted()) {
                throw new AssertionError("an operation cleared its thread's interrupt");
            }
            rival.join();
            mutator.resume();
        });
    }

    private static void onADaemon(Runnable work) {
        Thread thread = new Thread(work, "gcref misuse");
        thread.setDaemon(true);
        thread.start();
    }

    private void inAHeap(String name, Consumer<Mutator> use) {
        Machine machine = new HardwareMachine();
        try {
            CompletableFuture.runAsync(() -> live(machine, name, use), Misuses::onADaemon)
                    .get(Runner.DEFAULT_PATIENCE.toSeconds() * 3, TimeUnit.SECONDS);
        } catch (TimeoutException e) {
            machine.halt(e);
            throw new AssertionError(subject.name() + " hangs after " + name, e);
        } catch (ExecutionException e) {
            throw new AssertionError(subject.name() + ", " + name + ": " + e.getCause(), e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new AssertionError(e);
        }
    }

    private void live(Machine machine, String name, Consumer<Mutator> use) {
        Heap heap = subject.collector()
                .open(
                        machine,
                        HeapSize.holding(subject.guarantees(), LIVE_WORDS),
                        subject.settings(),
                        HeapObserver.NONE);
        Mutator mutator = heap.attach(SLOTS);
        mutator.allocateMutable(MUTABLE, 1, 1);
        mutator.storeData(MUTABLE, 0, DATUM);
        mutator.allocate(IMMUTABLE, Kind.IMMUTABLE, new int[] {MUTABLE}, new long[] {DATUM});
        mutator.allocate(THUNK, Kind.THUNK, new int[0], new long[0]);
        mutator.store(MUTABLE, 0, THUNK);
        use.accept(mutator);
        for (Scope scope : Scope.values()) {
            mutator.allocateMutable(SPARE, 0, 1);
            mutator.collect(scope);
        }
        mutator.load(SPARE, IMMUTABLE, 0);
        boolean whole = mutator.same(SPARE, MUTABLE)
                && mutator.loadData(SPARE, 0) == DATUM
                && mutator.loadData(IMMUTABLE, 0) == DATUM;
        mutator.load(SPARE, MUTABLE, 0);
        if (!whole || !mutator.same(SPARE, THUNK)) {
            throw new AssertionError("the objects are damaged after " + name);
        }
        mutator.close();
        heap.close();
    }
}
