package org.gcref.stress.programs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gcref.concurrent.collectors.cheney.CheneyCollector;
import org.gcref.concurrent.collectors.compact.CompactCollector;
import org.gcref.concurrent.collectors.dualmode.DualModeCollector;
import org.gcref.concurrent.collectors.localheaps.LocalHeapsCollector;
import org.gcref.concurrent.collectors.mostlyparallel.MostlyParallelCollector;
import org.gcref.concurrent.collectors.parallel.ParallelCollector;
import org.gcref.models.oracle.Subject;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.MisuseException;
import org.gcref.spec.Mutator;
import org.gcref.spec.machine.HardwareMachine;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

@Timeout(120)
class ProgramsTest {
    private static final Subject CHENEY = new Subject(new CheneyCollector());

    static Stream<Program> programs() {
        return Stream.of(
                        Rebuild.eachStructure(3000),
                        Sparks.parallelPrograms(4, 3),
                        List.<Program>of(
                                new LazyStream(3000, 500),
                                new Phases(5000, 2),
                                new Scattered(20_000, 2),
                                new Pinned(500),
                                new Requests(5000, 3, true),
                                new GcBench(6)))
                .flatMap(List::stream);
    }

    private static double figure(Subject subject, Program program, String key) {
        return ProgramRun.figures(subject, program).get(key).doubleValue();
    }

    /** A run throws if its result is wrong. */
    @ParameterizedTest
    @MethodSource("programs")
    void eachRunsOnLocalHeaps(Program program) {
        assertThat(figure(new Subject(new LocalHeapsCollector()), program, "mutatorNanos"))
                .isPositive();
    }

    /** The main mutator reads every number one too high, and every pointer as null. */
    @ParameterizedTest
    @MethodSource("programs")
    void eachNoticesDamage(Program program) {
        Subject subject = new Subject(new ParallelCollector()).withOneWorker();
        int words = program.heapWords(subject.guarantees());
        try (Heap heap =
                subject.collector().open(new HardwareMachine(), words, subject.settings(), HeapObserver.NONE)) {
            Program.Run run = program.prepare(damaging(heap.attach(program.slots())), new Meter(words / 3));
            assertThatThrownBy(() -> {
                        run.run();
                        run.check();
                    })
                    .isInstanceOfAny(IllegalStateException.class, MisuseException.class);
        }
    }

    private static Mutator damaging(Mutator real) {
        return (Mutator) Proxy.newProxyInstance(
                Mutator.class.getClassLoader(), new Class<?>[] {Mutator.class}, (proxy, method, arguments) -> {
                    try {
                        Object result = method.invoke(real, arguments);
                        if (method.getName().equals("load")) {
                            real.copy((int) arguments[0], Mutator.NULL);
                        }
                        return result instanceof Mutator fork
                                ? damaging(fork)
                                : method.getName().equals("loadData") ? (Object) ((long) result + 1) : result;
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                });
    }

    @ParameterizedTest
    @EnumSource(Structure.class)
    void eachTurnOfARingHasOneCollectionOfAllItsWords(Structure structure) {
        Rebuild program = new Rebuild(structure, 20_000, 3, 4);
        Map<String, Number> figures = ProgramRun.figures(CHENEY, program);
        assertThat(figures).containsEntry("stops", 3L).containsEntry("liveWords", program.liveWords());
        assertThat(program.liveWords()).isBetween(19_000L, 21_000L);
    }

    @Test
    void aPhaseHasItsResidencyOrIsLeftOut() {
        Phases program = new Phases(30_000, 4);
        Map<String, Number> compacted = ProgramRun.figures(new Subject(new CompactCollector()), program);
        for (int phase = 0; phase < Phases.RESIDENCIES.size(); phase++) {
            double kept = compacted.get(Phases.key(phase, "wordsKept")).doubleValue()
                    / compacted.get(Phases.key(phase, "collections")).doubleValue();
            assertThat(100 * kept / program.words() - Phases.RESIDENCIES.get(phase))
                    .isBetween(-3.0, 2.0);
        }
        assertThat(ProgramRun.figures(CHENEY, program))
                .containsKey(Phases.key(Phases.RESIDENCIES.indexOf(42), "nanos"))
                .doesNotContainKey(Phases.key(Phases.RESIDENCIES.indexOf(70), "nanos"));
    }

    /** Copying is the better mode up to a sixth, and compaction from a quarter. A change of mode costs a collection or two. */
    @Test
    void dualModeCollectsAsOftenAsTheBetterModeInEachPhase() {
        Phases program = new Phases(30_000, 4);
        Map<String, Number> dual = ProgramRun.figures(new Subject(new DualModeCollector()), program);
        Map<String, Number> copied = ProgramRun.figures(CHENEY, program);
        Map<String, Number> compacted = ProgramRun.figures(new Subject(new CompactCollector()), program);
        for (int phase = 0; phase < Phases.RESIDENCIES.size(); phase++) {
            String key = Phases.key(phase, "collections");
            Map<String, Number> better = Phases.RESIDENCIES.get(phase) < 22 ? copied : compacted;
            assertThat(dual.get(key).longValue() - better.get(key).longValue())
                    .as(key)
                    .isBetween(-2L, 2L);
        }
    }

    @Test
    void sharingALittleSetsThePoliciesApart() {
        Subject local = new Subject(new LocalHeapsCollector());
        Program program = new Sparks(Task.SHARING, 4, 1);
        assertThat(figure(local.with("update-policy", "transitive"), program, "wordsGlobalised"))
                .isGreaterThan(50 * figure(local, program, "wordsGlobalised"));
    }

    @Test
    void pausesAreCountedAndOrdered() {
        Subject stopped = new Subject(new MostlyParallelCollector()).with("mode", "stop-the-world");
        Map<String, Number> figures = ProgramRun.figures(stopped, new Requests(1 << 16, 20, true));
        assertThat(figures.get("stops").longValue()).isGreaterThan(20);
        assertThat(Stream.of("p50Nanos", "p90Nanos", "p99Nanos", "p100Nanos")
                        .map(key -> figures.get(key).longValue())
                        .toList())
                .isSorted();
    }

    @Test
    void theQueensAreCountedRightly() {
        assertThat(Task.QUEENS.expected(8)).isEqualTo(92);
    }
}
