package org.gcref.stress;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcref.concurrent.collectors.cheney.CheneyCollector;
import org.gcref.concurrent.collectors.tailcompact.TailCompactCollector;
import org.gcref.concurrent.collectors.tailcopy.TailCopyCollector;
import org.gcref.models.harness.run.Outcome;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.oracle.Subject;
import org.gcref.models.oracle.heap.Census;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Collector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Himmelstrup's Table 4.7, and the growth that compaction makes possible. */
class TailCompactionTest {
    private static Census census(Collector collector, List<String> lines) {
        Outcome outcome = new Runner().run(new Trial<>(new Subject(collector), Scenario.parse("shape", lines)));
        assertThat(outcome.failure()).isNull();
        return outcome.census();
    }

    /** A tree whose nodes of a given height have children of the heights that {@code children} gives. */
    private static void tree(List<String> lines, String variable, int height, IntFunction<int[]> children) {
        StringBuilder node = new StringBuilder(variable + " = immutable");
        int[] heights = height <= 0 ? new int[0] : children.apply(height);
        for (int child = 0; child < heights.length; child++) {
            String name = "n" + height + "_" + child;
            tree(lines, name, heights[child], children);
            node.append(' ').append(name);
        }
        lines.add(node.toString());
        IntStream.range(0, heights.length).forEach(child -> lines.add("drop n" + height + "_" + child));
    }

    private static List<String> tree(int height, IntFunction<int[]> children) {
        List<String> lines = new ArrayList<>();
        tree(lines, "root", height, children);
        return lines;
    }

    private static List<String> lines(String text) {
        return List.of(text.split(";", -1));
    }

    /** Each shape, its words in full, the words that compaction saves, and the paper's percentage. */
    static Stream<Arguments> shapes() {
        int cells = 10_000;
        int binary = (1 << 13) - 1;
        int bushy = ((1 << 14) - 1) / 3;
        int fibonacci = 6764;
        int lists = 20;
        int length = 2000;
        return Stream.of(
                Arguments.of(
                        "Allocate",
                        lines("l = immutable; e = immutable : 1; repeat " + cells + "; l = immutable e l; end; drop e"),
                        3 * cells + 3,
                        cells,
                        33.3),
                Arguments.of("BinTree", tree(13, h -> new int[] {h - 1, h - 1}), 4 * binary + 1, binary, 25.0),
                Arguments.of("Bush", tree(7, h -> new int[] {h - 1, h - 1, h - 1, h - 1}), 8 * bushy + 1, bushy, 12.5),
                Arguments.of("Imbalanced", tree(18, h -> new int[] {h - 1, h - 2}), 4 * fibonacci + 1, fibonacci, 25.0),
                Arguments.of(
                        "MemBench",
                        lines(
                                "outer = immutable; repeat " + lists + "; l = immutable; repeat " + length
                                        + "; e = immutable : 1; l = immutable e l; end; outer = immutable l outer; end; drop e l"),
                        lists * (5 * length + 4) + 1,
                        lists * (length + 1),
                        20.0));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("shapes")
    @EnabledIfSystemProperty(named = "gcref.deep", matches = "true")
    void compactionSavesWhatThePaperReports(String name, List<String> shape, int words, int saved, double percent) {
        List<String> lines = new ArrayList<>(shape);
        lines.addAll(List.of("collect", "collect"));
        long baseline = census(new CheneyCollector(), lines).liveWords();
        long compacted = census(new TailCompactCollector(), lines).liveWords();

        assertThat(baseline).isEqualTo(words);
        assertThat(census(new TailCopyCollector(), lines).liveWords()).isEqualTo(words);
        assertThat(baseline - compacted).isEqualTo(saved);
        assertThat(100.0 * (baseline - compacted) / baseline).isCloseTo(percent, within(0.05));
    }

    @Test
    void tailCopyingPutsHalfOfATreesPointersWithinACacheLine() {
        List<String> lines = new ArrayList<>(tree(13, h -> new int[] {h - 1, h - 1}));
        lines.add("collect");
        assertThat(census(new CheneyCollector(), lines).distances().get(0)).isLessThan(10);
        assertThat(census(new TailCopyCollector(), lines).distances().get(0)).isBetween(8191L, 8200L);
    }

    /** The halves have 3,000 words, which is exactly what the list needs once every cell is a root, last first. */
    @Test
    void aFullCompactedHeapLosesNothingWhenACollectionMakesItGrow() {
        List<String> lines = new ArrayList<>(List.of("heap 6000"));
        IntStream.rangeClosed(1, 1000).forEach(cell -> lines.add("drop c" + cell));
        IntStream.rangeClosed(1, 1000).forEach(cell -> lines.add("list = immutable list : " + cell));
        lines.add("collect");
        assertThat(census(new TailCompactCollector(), lines).liveWords()).isEqualTo(2001);

        // A collector that handed out the 999 saved words would have nowhere to put the restored tails.
        lines.addAll(List.of("repeat 3", "allow out-of-memory more = immutable more", "end", "c1000 = list"));
        IntStream.range(1, 1000).forEach(step -> lines.add("c" + (1000 - step) + " = c" + (1001 - step) + ".0"));
        lines.addAll(List.of("collect", "expect live 1000"));
        IntStream.rangeClosed(1, 1000).forEach(cell -> lines.add("expect c" + cell + ":0 == " + cell));
        assertThat(census(new TailCompactCollector(), lines).liveWords()).isEqualTo(3000);
    }
}
