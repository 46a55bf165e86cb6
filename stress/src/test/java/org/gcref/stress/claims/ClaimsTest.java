package org.gcref.stress.claims;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.gcref.models.harness.gate.Registry;
import org.gcref.models.oracle.Subject;
import org.gcref.stress.bench.Candidate;
import org.gcref.stress.bench.Interval;
import org.gcref.stress.bench.Job;
import org.gcref.stress.programs.ProgramRun;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(300)
class ClaimsTest {
    private static final List<Subject> ALL =
            Registry.load("").stream().map(Subject::new).toList();

    /** Runs each program once, in this JVM. */
    private record Here(Subject subject, List<Job> jobs) implements Candidate {
        @Override
        public String name() {
            return subject.name();
        }

        @Override
        public int workers() {
            return subject.workers();
        }

        @Override
        public Map<String, String> settings() {
            return subject.settings().explicit();
        }

        @Override
        public Sample run() {
            List<Map<String, Double>> figures = jobs.stream()
                    .map(job -> ProgramRun.figures(job.applyTo(subject), job.program()).entrySet().stream()
                            .collect(Collectors.toMap(
                                    Map.Entry::getKey, entry -> entry.getValue().doubleValue())))
                    .toList();
            return new Sample(
                    figures.stream()
                            .map(run -> run.get("mutatorNanos").longValue())
                            .toList(),
                    figures);
        }
    }

    private static Experiments small() {
        return new Experiments(ALL, (subject, jobs, workload) -> new Here(subject, jobs), 1, 0, progress -> {});
    }

    @ParameterizedTest
    @CsvSource({
        "0.70, 0.85, AGREES",
        "0.70, 0.90, AGREES",
        "0.70, 0.91, CANNOT_TELL",
        "0.90, 1.20, CANNOT_TELL",
        "0.91, 0.99, DIFFERS",
        "-Infinity, 0.5, CANNOT_TELL",
        "NaN, NaN, CANNOT_TELL"
    })
    void aSavingOfAFifthHoldsIfItIsSurelyATenth(double low, double high, Verdict verdict) {
        assertThat(Verdict.of(new Interval(high, low, high), Range.halfOf(0.8))).isEqualTo(verdict);
    }

    @ParameterizedTest
    @CsvSource({
        "3.0, 3.5, AGREES",
        "2.9, 3.2, CANNOT_TELL",
        "2.0, 4.0, CANNOT_TELL",
        "2.0, 2.9, DIFFERS",
        "3.6, 4.0, DIFFERS"
    })
    void aRangeMustHoldTheWholeInterval(double low, double high, Verdict verdict) {
        assertThat(Verdict.of(new Interval(high, low, high), new Range(3, 3.5))).isEqualTo(verdict);
    }

    @Test
    void aCauseIsGivenOnlyWhereWeDiffer() {
        Claim claim = Claim.effect("key", "It costs.", "§1", 1.2);
        assertThat(claim.holds().text(claim.unit())).isEqualTo("≥ +10%");
        assertThat(claim.found(Interval.exactly(1.3), "Counts.")
                        .ifItDiffers("Cause.")
                        .note())
                .isEqualTo("Counts.");
        assertThat(claim.found(Interval.exactly(1), "Counts.")
                        .ifItDiffers("Cause.")
                        .note())
                .isEqualTo("Counts. Cause.");
        assertThat(claim.found(Interval.exactly(1), "Counts.").note()).endsWith("is not known.");
    }

    /** One round says nothing of a time, but the claims that rest on exact counts are decided. */
    @ParameterizedTest
    @CsvSource({
        "PARALLEL, 10, pinned-space",
        "TAILS, 7, tail-collections",
        "DUAL_MODE, 4,",
        "LOCAL_HEAPS, 4,",
        "MOSTLY_PARALLEL, 3,"
    })
    void everyClaimIsMeasured(Paper paper, int claims, String counted) {
        List<Finding> findings = paper.test(small());
        assertThat(findings).hasSize(claims).allSatisfy(finding -> {
            assertThat(finding.measured().estimate()).as("%s", finding).isBetween(0.0, 1e6);
            assertThat(finding.note()).doesNotContain("NaN", "Infinity");
            if (finding.claim().key().equals(counted)) {
                assertThat(finding.verdict()).isEqualTo(Verdict.AGREES);
            } else if (finding.measured().low() < finding.measured().high()) {
                assertThat(finding.verdict()).isEqualTo(Verdict.CANNOT_TELL);
            }
        });
    }

    @Test
    void anExperimentCannotSetAnOptionThatIsNotThere() {
        assertThatThrownBy(() -> small().subject("cheney", "quantum=32"))
                .hasMessage("this benchmark needs the option quantum of cheney");
    }
}
