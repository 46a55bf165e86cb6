package org.gcref.models.handbook;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.gcref.models.harness.gate.Budget;
import org.gcref.models.harness.gate.Gate;
import org.gcref.models.harness.gate.Judge;
import org.gcref.models.harness.run.Finding;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.shrink.Shrinker;
import org.gcref.models.machine.explore.Search;
import org.gcref.models.mutation.faults.FaultExample;
import org.gcref.models.oracle.Subject;
import org.gcref.spec.SettingsException;

/** Finds a new program for an example that no longer fails: the gate's first, shrunk, with the options that it needs. */
final class ExampleSearch {
    private static final List<Judge> JUDGES =
            List.of(Judge.LIBRARY, Judge.SMALL_HEAPS, Judge.PROGRAMS, Judge.RACES, Judge.GENERATED_RACES);

    private ExampleSearch() {}

    static FaultExample replace(FaultExample stale, Subject faulty, Runner runner) {
        Gate gate = new Gate(runner, Budget.all(1, Budget.PROGRAMS, Budget.OBJECTS));
        // A race is shown by the explorer, which has its schedule.
        return Stream.concat(stale.search().stream().map(search -> Judge.RACES), JUDGES.stream())
                .distinct()
                .map(judge ->
                        gate.check(faulty, Set.of(judge), (each, work) -> {}).failed())
                .filter(failed -> failed != null && failed.failure().invariant() == stale.invariant())
                .map(failed -> of(stale, gate.shrink(failed, Duration.ofSeconds(Shrinker.DEFAULT_SECONDS))))
                .filter(found -> found.run(runner, faulty).isPresent())
                .map(found -> withFewestSettings(found, faulty, runner))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no program was found with which " + stale.fault() + " breaks "
                        + stale.invariant() + "; write one in " + FaultExample.FILE + ", or name another fault there"));
    }

    private static FaultExample of(FaultExample stale, Finding finding) {
        return new FaultExample(
                stale.invariant(),
                stale.fault(),
                Optional.ofNullable(finding.schedule()).map(race -> Search.of(race.preemptions(), race.staleReads())),
                new TreeMap<>(finding.trial().subject().settings().explicit()),
                finding.trial().program().lines());
    }

    private static FaultExample withFewestSettings(FaultExample example, Subject faulty, Runner runner) {
        FaultExample fewest = example;
        for (String key : example.settings().keySet()) {
            Map<String, String> rest = new TreeMap<>(fewest.settings());
            rest.remove(key);
            FaultExample fewer =
                    new FaultExample(example.invariant(), example.fault(), example.search(), rest, example.program());
            try {
                // The default number of workers is that of the cores, so it stays.
                fewest = !key.equals(Subject.WORKERS)
                                && fewer.run(runner, faulty).isPresent()
                        ? fewer
                        : fewest;
            } catch (SettingsException heapTooSmall) {
                // The program's heap needs this setting.
            }
        }
        return fewest;
    }
}
