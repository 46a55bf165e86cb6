package org.gcref.models.kit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.gcref.models.Fixtures;
import org.gcref.models.mutation.faults.Fault;
import org.gcref.models.mutation.patch.PatchedBuild;
import org.gcref.models.mutation.patch.Sources;
import org.gcref.models.oracle.Subject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class MisusesTest {
    static List<Subject> subjects() {
        return Fixtures.subjects();
    }

    @ParameterizedTest
    @MethodSource("subjects")
    void everyCollectorRefusesEveryWrongCallAndGoesOn(Subject subject) {
        Misuses misuses = new Misuses(subject);
        assertThat(misuses.all()).hasSizeGreaterThan(35).allSatisfy(misuses::check);
        misuses.checkInterrupt();
    }

    @Test
    void aCollectorThatLetsOneThroughFails() {
        Fault lax = new Fault(
                "lax",
                "test",
                "cheney",
                Optional.empty(),
                OptionalInt.empty(),
                "",
                List.of(new Fault.Edit("BaseMutator.java", "require(field >= 0 && ", "require(")));
        Misuses misuses = new Misuses(PatchedBuild.of(lax.apply(Sources.all())).rebuild(Fixtures.subject("cheney")));
        assertThatThrownBy(() -> misuses.all().forEach(misuses::check))
                .hasMessageContaining("a negative field threw nothing");
    }
}
