package org.gcref.stress.dump;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.gcref.models.harness.gate.Registry;
import org.gcref.models.harness.run.Outcome;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.BadInput;
import org.gcref.spec.Collector;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DumpTest {
    private static final int CELLS = 50_000;

    @TempDir
    static Path shared;

    private static Path dump;
    private static DumpGraph graph;

    @TempDir
    Path folder;

    @BeforeAll
    static void takeDump() throws IOException, InterruptedException {
        dump = DumpedJvm.dump(shared.resolve("child.hprof"), CELLS);
        graph = DumpGraph.read(dump);
    }

    @Test
    void readingLeavesNothingBesideTheDump() {
        assertThat(shared.toFile().list()).containsExactly("child.hprof");
    }

    @Test
    void theRingKeepsItsShapeAndHangsFromARoot() {
        int payload = IntStream.range(0, graph.objects())
                .filter(object -> graph.dataWords(object) == (DumpedJvm.PAYLOAD_BYTES + 7) / 8)
                .findFirst()
                .orElseThrow();
        int last = IntStream.range(0, graph.objects())
                .filter(object -> graph.pointers(object).length == 2 && graph.pointers(object)[0] == payload)
                .findFirst()
                .orElseThrow();
        int first = graph.pointers(last)[1];

        assertThat(IntStream.iterate(first, cell -> cell != last, cell -> graph.pointers(cell)[1])
                        .count())
                .isEqualTo(CELLS - 1);
        assertThat(Arrays.stream(graph.roots()).flatMap(root -> Arrays.stream(graph.pointers(root))))
                .contains(first);
    }

    @Test
    void everyCollectorKeepsTheSameObjects() {
        Set<Long> objects = new HashSet<>();
        Map<String, Long> words = new HashMap<>();
        for (Collector collector : Registry.load("")) {
            Subject subject = new Subject(collector);
            Outcome outcome = new Runner().run(new Trial<>(subject, new DumpProgram(graph, subject.guarantees())));
            assertThat(outcome.failure()).isNull();
            objects.add(outcome.census().liveObjects());
            words.put(collector.name(), outcome.census().liveWords());
        }
        assertThat(objects).singleElement().matches(live -> live > CELLS && live <= graph.objects());
        assertThat(words.get("cheney") - words.get("tail-compact")).isGreaterThanOrEqualTo(CELLS - 1);
    }

    private byte[] gzipped() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            Files.copy(dump, out);
        }
        return bytes.toByteArray();
    }

    @Test
    void aGzippedDumpReadsTheSame() throws IOException {
        assertThat(DumpGraph.read(Files.write(folder.resolve("no-suffix"), gzipped()))
                        .counts())
                .isEqualTo(graph.counts());
    }

    private void assertRefused(byte[] bytes, String cause) throws IOException {
        Path file = Files.write(folder.resolve("bad.hprof"), bytes);
        assertThatThrownBy(() -> DumpGraph.read(file))
                .isInstanceOf(BadInput.class)
                .hasMessageStartingWith(file + ": ")
                .hasMessageContaining(cause);
    }

    @Test
    void aCutDumpIsRefusedWhereverItIsCut() throws IOException {
        byte[] whole = Files.readAllBytes(dump);
        // After the file's header, inside records, and exactly before the record that ends the dump.
        for (int length : new int[] {20, 31, 1000, whole.length / 2, whole.length - 9, whole.length - 1}) {
            assertRefused(Arrays.copyOf(whole, length), "cut short");
        }
        assertRefused(Arrays.copyOf(gzipped(), 5000), "cut short");
    }

    @Test
    void otherFilesAreRefused() throws IOException {
        assertRefused(new byte[0], "the file is empty");
        assertRefused("x = mutable 1 1\ncollect\n".getBytes(StandardCharsets.UTF_8), "not an HPROF heap dump");
        byte[] damaged = Files.readAllBytes(dump);
        Arrays.fill(damaged, damaged.length - 300, damaged.length - 100, (byte) 0x77);
        assertRefused(damaged, "damaged");
        assertThatThrownBy(() -> DumpGraph.read(folder.resolve("missing"))).hasMessageEndingWith("no such file");
        assertThatThrownBy(() -> DumpGraph.read(folder)).hasMessageEndingWith("is a directory");
    }
}
