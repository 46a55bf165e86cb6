package org.gcref.models.external;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.gcref.models.external.programs.Recipe;
import org.gcref.models.external.protocol.Handshake;
import org.gcref.models.external.protocol.Trait;
import org.gcref.models.program.scenario.Scenario;
import org.junit.jupiter.api.Test;

/** The large programs reach what they are for. */
class RecipeTest {
    private static final Handshake WHOLE = handshake(
            2, EnumSet.complementOf(EnumSet.of(Trait.CONSERVATIVE)), Map.of(Handshake.Figure.MINIMUM_HEAP, 1L << 20));

    private static Handshake handshake(int version, Set<Trait> traits, Map<Handshake.Figure, Long> figures) {
        return new Handshake(version, "any", traits, List.of(), Map.of("compacting", true), List.of(24_000L), figures);
    }

    private static List<Scenario> programs(Handshake handshake) {
        return LongStream.range(0, 130)
                .mapToObj(seed -> Recipe.of(Recipe.Aim.SCALE, seed).write(handshake))
                .toList();
    }

    @Test
    void theyUseAllThatIsDeclaredAndSizesOnBothSidesOfAThreshold() {
        List<String> lines = programs(WHOLE).stream()
                .flatMap(program -> program.lines().stream())
                .map(String::strip)
                .toList();
        assertThat(String.join("\n", lines))
                .contains(
                        "\nfill ",
                        "\nthread",
                        "\nidle",
                        "collect as compacting",
                        "collect step",
                        "= weak k v",
                        "= soft",
                        "= phantom",
                        "finalise",
                        "\npin ",
                        "= ambiguous",
                        "\nnoise",
                        "= cas",
                        "= hash",
                        "\ncopy");
        Pattern allocation = Pattern.compile("= mutable ([0-9]+) ([0-9]+)");
        Set<Integer> sizes = lines.stream()
                .flatMap(line -> allocation.matcher(line).results())
                .map(counts -> Integer.parseInt(counts.group(1)) + Integer.parseInt(counts.group(2)))
                .collect(Collectors.toSet());
        assertThat(sizes).containsAnyOf(2996, 2997).containsAnyOf(3000, 3001).anyMatch(words -> words >= 1 << 18);
    }

    @Test
    void theyUseNothingElse() {
        Handshake first = handshake(1, Set.of(Trait.PRECISE), Map.of());
        assertThat(programs(first)).allSatisfy(program -> {
            assertThat(program.suits(first.guarantees())).isTrue();
            assertThat(program.lines()).noneMatch(line -> line.matches(" *(fill|thread|collect minor).*"));
        });
    }
}
