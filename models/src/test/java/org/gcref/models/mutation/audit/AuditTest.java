package org.gcref.models.mutation.audit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.gcref.models.Fixtures;
import org.gcref.models.harness.gate.Budget;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.mutation.patch.Sources;
import org.gcref.spec.Invariant;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

@Tag("patched")
class AuditTest {
    private static final Map<String, String> SOURCES = Sources.all();
    private static final List<Ordering> ORDERINGS = Orderings.in(SOURCES);

    private static Ordering named(String name) {
        return ORDERINGS.stream()
                .filter(ordering -> ordering.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void theParserFindsWhatASearchOfTheTextDoes() {
        Pattern call = Pattern.compile(
                "\\.(get(Pointer)?Acquire|setRelease|[gs]etVolatile|compareAndSet|getAnd(Add|Set)|\\w+Fence)\\(");
        long calls = SOURCES.entrySet().stream()
                .filter(file -> !file.getKey().endsWith("/HeapMemory.java"))
                .mapToLong(file -> call.matcher(file.getValue()).results().count())
                .sum();
        assertThat(ORDERINGS).hasSize((int) calls).extracting(Ordering::name).doesNotHaveDuplicates();
        assertThat(named("SpinLock.unlock").comment()).startsWith("Release: pairs with the CAS in lock");
    }

    @Test
    @EnabledIfSystemProperty(named = "gcref.deep", matches = "true")
    void aWeakenedOrderingHasACounterexampleOrNoneWithinTheBound() {
        Audit audit = new Audit(new Runner(), Budget.all(1, 0, 0), SOURCES, ORDERINGS);
        audit.include(Fixtures.subject("cheney"));
        assertThat(audit.weaken(named("BaseMutator.writePointer"), 10_000)
                        .counterexample()
                        .failure()
                        .invariant())
                .isEqualTo(Invariant.NO_DATA_RACE);
        assertThat(audit.weaken(named("AllocationArea.refill"), 10_000)
                        .counterexample()
                        .schedule()
                        .preemptions())
                .isPositive();
        assertThat(audit.weaken(named("SparkPool.pop.1"), 10_000)
                        .counterexample()
                        .schedule()
                        .staleReads())
                .isPositive();
        assertThat(audit.weaken(named("Forwarding.awaitForwarding.1"), 10_000)).isEqualTo(new Audit.Result(0, null));
    }
}
