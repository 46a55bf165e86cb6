package org.gcref.stress.dump;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gcref.stress.dump.HprofBuilder.bytes;
import static org.gcref.stress.dump.HprofBuilder.instance;
import static org.gcref.stress.dump.HprofBuilder.tagged;
import static org.gcref.stress.dump.HprofBuilder.type;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gcref.concurrent.collectors.cheney.CheneyCollector;
import org.gcref.models.harness.run.Outcome;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.BadInput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The forms that other dumpers than HotSpot's write. */
class HprofFormsTest {
    private static final int EDITS =
            Integer.getInteger("gcref.edits", Boolean.getBoolean("gcref.deep") ? 100_000 : 400);

    @TempDir
    Path folder;

    private DumpGraph read(byte[] file, int number) throws IOException {
        return DumpGraph.read(Files.write(folder.resolve("dump"), file), number);
    }

    private static long live(DumpGraph graph) {
        Subject subject = new Subject(new CheneyCollector());
        Outcome outcome = new Runner().run(new Trial<>(subject, new DumpProgram(graph, subject.guarantees())));
        assertThat(outcome.failure()).isNull();
        return outcome.census().liveObjects();
    }

    /** Ten objects. The class, a ring of two, an array and its element are live. */
    private static HprofBuilder android() {
        return new HprofBuilder()
                .segment(tagged(0xfe, 65, 9), tagged(0x8e, 10, 1, 2), instance(10, 1, 11), tagged(0x90, 12))
                .record(0x01, 9, "app".getBytes(StandardCharsets.UTF_8))
                .segment(
                        instance(11, 1, 10),
                        instance(12, 1, 13),
                        instance(13, 1, 0),
                        tagged(0x89, 20),
                        tagged(0x8d, 999))
                .segment(
                        tagged(0x22, 20, 0, 2, 77, 0, 21),
                        tagged(0xc3, 21, 0, 5, (byte) 10),
                        tagged(0x23, 22, 0, 2, (byte) 5, 0))
                .segment(type(1, 0, 0, 0), instance(14, 1, 0), instance(15, 1, 999))
                .end();
    }

    @Test
    void androidsRecordsAndAStringBetweenSegmentsAreRead() throws IOException {
        DumpGraph graph = read(android().build(), 1);
        assertThat(graph.counts()).isEqualTo(new DumpGraph.Counts(6, 1, 2, 1));
        assertThat(live(graph)).isEqualTo(5);
        assertThat(graph.dataWords(graph.objects() - 2)).isEqualTo(3);
    }

    @Test
    void aClassKeepsItsSignersItsProtectionDomainAndItsConstants() throws IOException {
        byte[] file = new HprofBuilder()
                .record(
                        0x0c,
                        type(1, 10, 11, 12),
                        instance(10, 1, 0),
                        instance(11, 1, 0),
                        instance(12, 1, 0),
                        instance(13, 1, 0))
                .build();
        assertThat(live(read(file, 1))).isEqualTo(4);
    }

    @Test
    void aRecordMayLieInTwoSegments() throws IOException {
        byte[] heap = bytes(type(1, 10, 0, 0), instance(10, 1, 0));
        for (int cut = 0; cut <= heap.length; cut++) {
            byte[] file = new HprofBuilder()
                    .segment(Arrays.copyOf(heap, cut))
                    .segment(Arrays.copyOfRange(heap, cut, heap.length))
                    .end()
                    .build();
            assertThat(read(file, 1).counts()).isEqualTo(new DumpGraph.Counts(1, 0, 0, 1));
        }
    }

    @Test
    void eachOfSeveralDumpsCanBeChosen() throws IOException {
        byte[] two = android().record(0x0c, type(1, 0, 0, 0)).end().build();
        byte[] three = bytes(
                two,
                new HprofBuilder()
                        .segment(type(1, 10, 0, 0), instance(10, 1, 0))
                        .end()
                        .build());
        assertThat(read(two, 1).dumps()).isEqualTo(2);
        assertThat(List.of(live(read(three, 1)), live(read(three, 2)), live(read(three, 3))))
                .containsExactly(5L, 1L, 2L);
        assertThatThrownBy(() -> read(three, 4)).hasMessageEndingWith("no dump 4 in this file, which has 3");
    }

    @Test
    void anyEditGivesAGraphOrAMessageThatNamesTheCause() throws IOException {
        SplittableRandom random = new SplittableRandom(Long.getLong("gcref.seed", 1));
        byte[] whole =
                android().record(0x0c, type(1, 10, 11, 0), instance(10, 1, 0)).build();
        int read = 0;
        for (int edit = 0; edit < EDITS; edit++) {
            int at = random.nextInt(whole.length);
            byte[] file = bytes(
                    Arrays.copyOf(whole, at),
                    Arrays.copyOfRange(
                            whole, random.nextInt(3) == 0 ? random.nextInt(whole.length + 1) : at, whole.length));
            for (int changes = random.nextInt(3); changes > 0 && file.length > 0; changes--) {
                file[random.nextInt(file.length)] =
                        (byte) (random.nextBoolean() ? random.nextInt(256) : random.nextInt(12));
            }
            try {
                DumpGraph graph = read(file, 1);
                read++;
                // An array without data may say that it has gigabytes.
                if (IntStream.range(0, graph.objects())
                                .mapToLong(graph::dataWords)
                                .sum()
                        < 100_000) {
                    assertThat(live(graph)).isLessThanOrEqualTo(graph.objects());
                }
            } catch (BadInput refused) {
                assertThat(refused)
                        .hasMessageMatching(
                                ".*dump: .*(damaged: .+|cut short.*|not an HPROF.*|beyond the limit.*|larger than.*)");
            }
        }
        assertThat(read).isBetween(EDITS / 10, EDITS - EDITS / 10);
    }
}
