package org.gcref.stress;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.gcref.concurrent.collectors.parallel.ParallelCollector;
import org.gcref.concurrent.policy.block.BlockDescriptors;
import org.gcref.concurrent.policy.block.PendingBlockSet;
import org.gcref.models.harness.run.Outcome;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.machine.checking.CheckingMachine;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Mutator;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.HaltedException;
import org.gcref.spec.machine.HardwareMachine;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Task;
import org.gcref.stress.programs.Tree;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ParallelTest {
    private static final Subject PARALLEL = new Subject(new ParallelCollector());

    private static Heap open(Machine machine, Subject subject, int words) {
        return subject.collector().open(machine, words, subject.settings(), HeapObserver.NONE);
    }

    private static Outcome run(Subject subject, OptionalLong schedule, String text) {
        Scenario scenario = Scenario.parse("parallel", List.of(text.split("[;\n]", -1)));
        Outcome outcome = new Runner().run(new Trial<>(subject, scenario, schedule));
        assertThat(outcome.failure()).isNull();
        return outcome;
    }

    /** A machine that knows its threads, and may throw in each as it starts work. */
    private static final class Watched extends ForwardingMachine {
        private final List<Thread> threads = new CopyOnWriteArrayList<>();
        private final CountDownLatch started;

        private final boolean throwing;

        Watched(int threads, boolean throwing) {
            super(new HardwareMachine());
            started = new CountDownLatch(threads);
            this.throwing = throwing;
        }

        @Override
        public Task spawn(String name, Runnable body) {
            return super.spawn(name, () -> {
                threads.add(Thread.currentThread());
                started.countDown();
                body.run();
            });
        }

        @Override
        public void own(Object state) {
            if (throwing && threads.contains(Thread.currentThread())) {
                throw new IllegalStateException("a worker broke");
            }
        }
    }

    @Test
    void workersPersistBetweenCollectionsAndEndWithTheHeap() throws InterruptedException {
        Watched machine = new Watched(7, false);
        try (Heap heap = open(machine, PARALLEL.with("workers", "8"), 100_000);
                Mutator mutator = heap.attach(1)) {
            IntStream.range(0, 20).forEach(round -> mutator.collect(Scope.FULL));
            machine.started.await();
            assertThat(machine.threads).hasSize(7).allMatch(Thread::isAlive);
        }
        assertThat(machine.threads).noneMatch(Thread::isAlive);
    }

    @Test
    void anExceptionInAWorkerEndsTheCollectionWithAReport() {
        Watched machine = new Watched(3, true);
        try (Heap heap = open(machine, PARALLEL.with("workers", "4"), 100_000)) {
            Mutator mutator = heap.attach(1);
            assertThatThrownBy(() -> mutator.collect(Scope.FULL))
                    .isInstanceOf(HaltedException.class)
                    .hasRootCauseMessage("a worker broke");
        }
        assertThat(machine.threads).hasSize(3).noneMatch(Thread::isAlive);
    }

    /** A lazy stream that is kept from its head: each cell hangs from a thunk that is older than it. */
    @Test
    void eagerPromotionCopiesLessThanAgingAlone() {
        String stream = """
                heap 400000
                rest = thunk; head = rest
                repeat 40
                repeat 200; next = thunk; box = immutable : 1; cell = immutable box next; update rest cell; rest = next; end
                drop next box cell
                collect minor
                end""";
        Subject subject = PARALLEL.with("workers", "1").with("steps", "3");
        long eager = wordsCopied(run(subject, OptionalLong.empty(), stream));
        long aging = wordsCopied(run(subject.with("promotion", "aging"), OptionalLong.empty(), stream));

        // Aging copies a cell once for each step. Eager promotion copies it once, except while the head is young.
        assertThat(aging).isBetween(115_000L, 121_000L);
        assertThat(eager).isLessThan(aging / 2);
    }

    private static long wordsCopied(Outcome outcome) {
        return outcome.statistics().get("wordsCopied").longValue();
    }

    /** On the checking machine both workers get the same share of the processor, whatever the real one is doing. */
    @Test
    void aTreeIsSharedOutEvenlyAndWastesLittle() {
        int depth = 18;
        CheckingMachine machine = new CheckingMachine(1, step -> {});
        try (Heap heap = open(machine, PARALLEL.with("generations", "1"), 24 << depth);
                Mutator mutator = heap.attach(Tree.slots(depth))) {
            new Tree(mutator, depth).build(0);
            machine.progress();
            mutator.collect(Scope.FULL);
            assertThat(heap.statistics().get("wordsCopied")).isEqualTo(Tree.nodes(depth) * Tree.NODE_WORDS);
            assertThat(heap.statistics().get("workBalance").doubleValue()).isGreaterThan(1.8);
            assertThat(heap.statistics().get("waste").doubleValue()).isLessThan(0.01);
        }
    }

    @ParameterizedTest
    @CsvSource({"always, MINOR, true", "full-only, MINOR, false", "full-only, FULL, true"})
    void loadBalancingSaysWhichCollectionsShareOneMutatorsWork(String balancing, Scope scope, boolean shared) {
        int depth = 12;
        Subject subject = PARALLEL.with("load-balancing", balancing);
        try (Heap heap = open(new CheckingMachine(1, step -> {}), subject, 32 << depth);
                Mutator mutator = heap.attach(Tree.slots(depth))) {
            new Tree(mutator, depth).build(0);
            mutator.collect(scope);
            assertThat(heap.statistics().get("wordsCopied")).isEqualTo(Tree.nodes(depth) * Tree.NODE_WORDS);
            assertThat(heap.statistics().get("workBalance").doubleValue() > 1).isEqualTo(shared);
        }
    }

    /** A collection moves the first object, which shows how many blocks two mutators took in turn before it came. */
    @ParameterizedTest
    @CsvSource({"shared, 4", "per-mutator, 8"})
    void aNurseryIsSharedOrForEachMutator(String nursery, int blocks) {
        Subject subject =
                PARALLEL.with("nursery", nursery).with("block-words", "64").with("nursery-words", "256");
        try (Heap heap = open(new HardwareMachine(), subject, 1 << 16);
                Mutator first = heap.attach(2);
                Mutator second = heap.attach(2)) {
            second.idle();
            first.allocateMutable(0, 0, 15);
            int address = first.peek(0);
            first.idle();
            int objects = 1;
            for (; first.peek(0) == address; objects++) {
                Mutator next = objects % 2 == 0 ? first : second;
                next.resume();
                next.allocateMutable(1, 0, 15);
                next.idle();
            }
            first.resume();
            second.resume();
            assertThat(objects).isEqualTo(4 * blocks + 1);
        }
    }

    @ParameterizedTest
    @CsvSource({"FIFO, 0 1 2 3 4 5", "LIFO, 5 4 3 2 1 0", "RANDOM, 3 1 0 2 4 5"})
    void pendingBlocksAreTakenInTheOrderOfTraversal(PendingBlockSet.Order order, String expected) {
        Machine machine = new HardwareMachine();
        PendingBlockSet pending = new PendingBlockSet(machine, new BlockDescriptors(machine, 6, 8), "pending", order);
        IntStream.range(0, 6).forEach(pending::add);
        assertThat(IntStream.range(0, 6).mapToObj(taken -> "" + pending.take())).containsExactly(expected.split(" "));
        assertThat(pending.take()).isEqualTo(BlockDescriptors.NONE);
    }

    @Test
    void aLargeObjectIsNeverCopied() {
        try (Heap heap = open(new HardwareMachine(), PARALLEL, 1 << 20);
                Mutator mutator = heap.attach(2)) {
            assertThat(mutator.allocateMutable(0, 0, 5000)).isTrue();
            assertThat(mutator.allocateMutable(0, 5000, 0)).isTrue();
            int address = mutator.peek(0);
            List.of(Scope.MINOR, Scope.MINOR, Scope.FULL).forEach(mutator::collect);
            assertThat(mutator.peek(0)).isEqualTo(address);
            assertThat(heap.statistics()).containsEntry("wordsCopied", 0L);
        }
    }

    @Test
    void scatteredLargeObjectsDoNotCauseOutOfMemory() {
        run(PARALLEL, OptionalLong.of(1), """
                heap 100000
                repeat 8; gap = mutable 0 10000; pin = mutable 1 300; pin.0 = pins; pins = pin; gaps = immutable gap gaps; end
                drop gap gaps pin
                big = mutable 0 30000
                collect; expect live 9""");
    }

    @ParameterizedTest
    @ValueSource(ints = {2560, 4096, 65_536, 1 << 20})
    void atDefaultSettingsTheShareIs35Percent(int heapWords) {
        assertThat(PARALLEL.guarantees().shareOf(heapWords)).isEqualTo(heapWords * 35L / 100);
        int cells = (int) (heapWords * 35L / 100 / 3);
        run(
                PARALLEL,
                OptionalLong.empty(),
                "heap " + heapWords + "; repeat " + cells + "; l = immutable l : 1; end; collect; collect");
    }
}
