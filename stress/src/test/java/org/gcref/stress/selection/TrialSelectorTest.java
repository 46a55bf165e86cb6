package org.gcref.stress.selection;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcref.concurrent.collectors.cheney.CheneyCollector;
import org.gcref.models.harness.gate.Budget;
import org.gcref.models.harness.gate.Judge;
import org.gcref.models.harness.gate.PlannedTrial;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.mutation.faults.Catalogue;
import org.gcref.models.mutation.faults.Fault;
import org.gcref.models.mutation.faults.FaultRunner;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.reference.ReferenceCollector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.pitest.mutationtest.engine.MutationDetails;

class TrialSelectorTest {
    private static Subject cheney() {
        return new Subject(new CheneyCollector());
    }

    @Test
    void theJudgesShareTheTimeEquallyAndEachGetsAGroup() {
        Map<PlannedTrial.Group, Long> costs = new LinkedHashMap<>();
        IntStream.rangeClosed(1, 4)
                .forEach(part -> costs.put(new PlannedTrial.Group(Judge.PROGRAMS, part, "" + part), 50L - part));
        Stream.of(600L, 30L, 60L, 40L)
                .forEach(cost -> costs.put(new PlannedTrial.Group(Judge.RACES, 0, "" + cost), cost));
        costs.put(new PlannedTrial.Group(Judge.LIBRARY, 1, "1"), 80L);
        assertThat(TimeShares.fill(costs, 18))
                .extracting(Object::toString)
                .containsExactlyInAnyOrder("library/1", "programs/1", "programs/2", "races/30", "races/40", "races/60");
        assertThat(TimeShares.fill(costs, 0))
                .extracting(Object::toString)
                .containsExactlyInAnyOrder("library/1", "programs/1", "races/30");
        assertThat(TimeShares.fill(costs, 100)).isEqualTo(costs.keySet());
    }

    @Test
    @EnabledIfSystemProperty(named = "gcref.deep", matches = "true")
    void aGroupIsKeptOnlyForAFaultThatTheSearchMisses() {
        FaultRunner faultRunner = new FaultRunner(new Runner(), Budget.quick(1));
        Subject reference = new Subject(new ReferenceCollector());
        Fault fault = Catalogue.named("reference-cuts-data");
        assertThat(new TrialSelector(new Runner(), reference, Budget.EFFORT).tryFault(faultRunner, fault, 1))
                .isEqualTo(TrialSelector.Fate.CAUGHT);

        TrialSelector selector = new TrialSelector(new Runner(), reference, 0);
        assertThat(selector.tryFault(faultRunner, fault, 1)).isEqualTo(TrialSelector.Fate.NEEDED_MORE);
        assertThat(selector.tryFault(faultRunner, fault, 1)).isEqualTo(TrialSelector.Fate.CAUGHT);
    }

    @Test
    void aMutantIsOfAClassThatTheCollectorLoadsAndItsLoopsEndOnceItIsJudged() {
        Mutants mutants = new Mutants(cheney());
        Scenario scenario =
                Scenario.parse("pair", List.of("heap 64", "x = thunk", "y = immutable x x", "drop x", "collect"));
        assertThat(new Runner().run(new Trial<>(mutants.watched(), scenario)).failure())
                .isNull();
        List<MutationDetails> all = mutants.sample(Integer.MAX_VALUE, 1);
        assertThat(all)
                .extracting(MutationDetails::getFilename)
                .contains("BreadthFirstCopier.java")
                .doesNotContain("Scavenger.java");
        Function<String, Subject> mutant = method -> mutants.apply(all.stream()
                .filter(each ->
                        each.getMethod().equals(method) && each.getFilename().equals("CheneyCollector.java"))
                .findFirst()
                .orElseThrow());
        assertThat(mutant.apply("name").name()).isEmpty();
        Subject harmless = mutant.apply("summary");
        assertThat(new Runner().run(new Trial<>(harmless, scenario)).failure()).isNull();
        LoopGuard.next();
        assertThat(new Runner().run(new Trial<>(harmless, scenario)).failure().detail())
                .contains("has been judged");
    }
}
