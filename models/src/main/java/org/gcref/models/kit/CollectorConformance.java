package org.gcref.models.kit;

import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import org.gcref.models.harness.gate.Budget;
import org.gcref.models.harness.gate.Gate;
import org.gcref.models.harness.gate.Judge;
import org.gcref.models.harness.run.FailureFiles;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.shrink.Shrinker;
import org.gcref.models.oracle.Subject;
import org.gcref.spec.Collector;
import org.gcref.spec.Settings;
import org.junit.jupiter.api.Test;

/**
 * The judges of {@code gcref check}, as JUnit 5 tests. Extend this in a test class, and give it your collector.
 *
 * <p>A failure names the invariant, shows a shrunk scenario, and saves that under {@code target/failures}.
 */
public abstract class CollectorConformance {
    /** For subclasses. */
    protected CollectorConformance() {}

    /** {@return the collector to check} */
    protected abstract Collector collector();

    /** {@return the options to keep fixed} The judges vary the others. */
    protected Settings settings() {
        return Settings.DEFAULTS;
    }

    /**
     * {@return what picks the programs, option values and schedules} By default it is the property {@code gcref.seed},
     * or 1.
     */
    protected long seed() {
        return Long.parseLong(System.getProperty("gcref.seed", "1"));
    }

    /** {@return how many programs to generate} The explorer gets a short racing one for every 2. */
    protected int programs() {
        return Budget.PROGRAMS;
    }

    /**
     * {@return how long the guided search goes on, in percent of the usual} That is about a minute on two cores, or a few
     * seconds for a collector that has a corpus. The property {@code gcref.effort} overrides this.
     */
    protected int searchEffort() {
        return Budget.EFFORT;
    }

    /** {@return the number of objects up to which every heap is tried} It is at most 4. */
    protected int objects() {
        return Budget.OBJECTS;
    }

    /** The named scenarios that every collector must pass. */
    @Test
    public final void scenarioLibrary() {
        judge(Judge.LIBRARY);
    }

    /** Every small heap, under every set of roots. */
    @Test
    public final void smallHeaps() {
        judge(Judge.SMALL_HEAPS);
    }

    /** Random programs, in step with the reference. */
    @Test
    public final void generatedPrograms() {
        judge(Judge.PROGRAMS);
    }

    /** Small races, under every schedule with one preemption and one stale read. */
    @Test
    public final void exploredRaces() {

        judge(Judge.RACES);
    }

    /** Races under sampled schedules, and the guided search of programs, sizes, schedules and stale reads. It begins with the collector's corpus, if it has one. */
    @Test
    public final void sampledSchedules() {
        judge(Judge.GENERATED_RACES, Judge.SAMPLED_RACES, Judge.CORPUS, Judge.BOUNDARIES, Judge.SEARCH);
    }

    /**
     * Slots that a mutator does not have, and an interrupt; and every other wrong call, if the collector {@linkplain
     * org.gcref.spec.Guarantees#refusesMisuse refuses misuse}. Each must leave a heap that works.
     */
    @Test
    public final void misuseLeavesAWorkingHeap() {
        Misuses misuses = new Misuses(new Subject(collector(), settings()));
        misuses.all().forEach(misuses::check);
        misuses.checkInterrupt();
    }

    private void judge(Judge first, Judge... others) {
        Gate gate = new Gate(
                new Runner(),
                Budget.all(seed(), programs(), objects())
                        .withEffort(Integer.getInteger("gcref.effort", searchEffort())));
        Gate.Report report =
                gate.check(new Subject(collector(), settings()), EnumSet.of(first, others), (judge, work) -> {});
        Gate.Failed failed = report.failed();
        if (failed != null) {
            throw FailureFiles.asTestFailure(
                    gate.shrink(failed, Duration.ofSeconds(Shrinker.DEFAULT_SECONDS)),
                    List.of(
                            "--classpath",
                            Path.of("target", "classes").toAbsolutePath().toString()));
        }

        if (!report.isConclusive()) {
            throw new AssertionError(
                    "inconclusive: " + (report.total().finished() ? "no collection was checked" : "a search gave up"));
        }
    }
}
