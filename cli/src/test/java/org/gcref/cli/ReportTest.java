package org.gcref.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gcref.cli.base.Output;
import org.gcref.cli.base.Progress;
import org.gcref.cli.report.Curves;
import org.gcref.cli.report.Figure;
import org.gcref.cli.report.Page;
import org.gcref.models.oracle.heap.Census;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportTest {
    private static final String MARKUP = "<img src=x onerror=alert(1)>&amp;";

    @TempDir
    private Path folder;

    private Invocation report(Object... arguments) {
        return Invocation.of(Stream.concat(Stream.of(arguments), Stream.of("--report", folder.resolve("out")))
                .toArray());
    }

    private Path pageFile() {
        return folder.resolve("out/report.html");
    }

    /** The page, which must hold nothing that runs or loads. */
    private Document page() throws IOException {
        Document page = Jsoup.parse(pageFile());
        assertThat(page.select("script, img, link, iframe, [src], [href], [^on]"))
                .isEmpty();
        assertThat(page.select("style").html()).doesNotContain("url(", "@import");
        return page;
    }

    /** A race that loses under one schedule, with markup in its file's name and in its text. */
    private Invocation exploreRace() throws IOException {
        Path race = Files.writeString(folder.resolve(MARKUP + ".gc"), """
                x = mutable 0 1  # </li></ol><script>document.title = 'run'</script>
                thread
                  x:0 = 1
                end
                thread
                  x:0 = 2
                end
                expect x:0 == 2
                """);
        return report("explore", race, "--collector", "cheney");
    }

    @Test
    void aRaceShowsItsInterleavingAndNamesStayText() throws IOException {
        assertThat(exploreRace().out()).endsWith("report: " + pageFile() + System.lineSeparator());
        Document page = page();
        assertThat(page.select("pre").text()).contains(MARKUP);
        assertThat(page.selectFirst(".scenario li").text())
                .endsWith("</li></ol><script>document.title = 'run'</script>");
        assertThat(page.select(".steps th").eachText()).contains("thread 1", "thread 2");
        assertThat(page.select(".steps .live").eachText()).contains("write x:0 -> 1");
        assertThat(page.select(".graph text").eachText()).contains(":0 = 1");
    }

    @Test
    void aDataRaceShowsBothAccessesTheirTextAndTheMissingOrdering() throws IOException {
        Path fault = Files.writeString(folder.resolve("opaque.faults"), """
                fault loads-without-acquire in cheney
                @ BaseMutator.java
                - address : memory.getAcquire(address));
                + address : memory.getOpaque(address));
                """);
        report("faults", "loads-without-acquire", "--file", fault, "--shrink-seconds", 0);
        assertThat(page().select(".lines .wrong").eachText())
                .satisfiesExactly(
                        first -> assertThat(first).matches("a plain write of .*header by .*"),
                        second -> assertThat(second).matches("an acquiring load of .*header by .*"));
        assertThat(page().select(".lines code").eachText())
                .hasSize(3)
                .anyMatch(code -> code.contains("Header.isElided(header, field) ? address"));
        assertThat(page().text())
                .containsPattern("it would be if the opaque load \\(\\w+.java:\\d+\\) were an acquire");
    }

    @Test
    void chromiumDrawsTheDifference(@TempDir Path scratch) throws IOException, InterruptedException {
        assumeTrue(Chromium.find().isPresent());
        report("faults", "skips-second-field");
        Chromium.View view = Chromium.open(pageFile(), scratch);

        assertThat(view.dom().select("p b").text()).startsWith("With the seeded fault skips-second-field");
        assertThat(view.dom().select(".graph figcaption").eachText()).containsExactly("Expected", "Actual");
        assertThat(view.dom().select(".graph .wrong title").text()).contains("in reserve space");
        // Only boxes and cells have this fill, and one box alone is larger than this.
        assertThat(view.pixelsOf(0xDBE9FB)).isGreaterThan(2 * 150 * 50);
    }

    @Test
    void checkSetsCollectorsAgainstJudgesAndInvariants() throws IOException {
        Boastful.registerIn(folder);
        Invocation check = report(
                "check",
                "--json",
                "--classpath",
                folder,
                "--collector",
                "reference",
                "--collector",
                "boastful",
                "--programs",
                0);

        assertThat(check.rows()).hasSize(2);
        assertThat(check.err().lines()).hasSize(2).endsWith("report: " + pageFile());
        assertThat(page().select(".matrix tr").eachText())
                .contains(
                        "reference boastful",
                        "verdict pass fail",
                        "EXACT-LAYOUT ✓ ✗",
                        "NOTHING-LOST ✓ ?",
                        "MARKS-CLOSED");
        assertThat(page().select(".extents")).hasSize(2);
    }

    @Test
    void heapShowsLayoutsAndDistances() throws IOException, InterruptedException {
        Path dump = SmallDump.write(folder.resolve(MARKUP + ".hprof"));
        assertThat(report("heap", dump, "--collector", "cheney").status()).isZero();

        Document page = page();
        assertThat(page.selectFirst("p").text()).contains(MARKUP);
        assertThat(page.select(".map .live")).hasSizeBetween(100, 200);
        assertThat(page.select(".bar[title]")).hasSize(Census.BUCKETS.size());
    }

    @Test
    void benchShowsTheRatiosToPeers() throws IOException {
        Invocation bench = report(
                "bench",
                "gcbench",
                "--peers",
                "--json",
                "--collector",
                "mostly-parallel",
                "--chart",
                folder.resolve("charts/peers.svg"),
                "--depth",
                10,
                "--rounds",
                1);

        assertThat(bench.status()).as("%s", bench).isZero();
        assertThat(bench.rows())
                .anyMatch(row -> row.path("collector").asText().equals("mostly-parallel")
                        && row.get("ofFastestPeer").asDouble() > 0)
                .anyMatch(row -> row.path("peer").asText().equals("GHC -c") && row.has("skipped"));
        assertThat(page().select(".rows span").eachText())
                .anyMatch(label -> label.startsWith("mostly-parallel {mode=stop-the-world"))
                .contains("HotSpot Serial", "HotSpot Parallel");
        assertThat(folder.resolve("charts/peers.svg")).content().startsWith("<svg");
    }

    /** JMH refuses to run twice at once, so the tests that start it share this class. */
    @Test
    void benchSendsTheClaimsToJsonToTheManualAndToTheReport() throws IOException {
        Path manual = Files.writeString(
                folder.resolve("page.md"), "before\n<!-- gcref bench papers -->\nstale\n<!-- end -->\nafter\n");
        String small =
                "bench papers --json --depth 1 --rounds 1 --collector cheney --collector compact --collector dual-mode";
        Invocation bench = Invocation.of(
                Stream.concat(Stream.of(small.split(" ", -1)), Stream.of("--into", manual, "--report", folder))
                        .toArray());

        assertThat(bench.status()).as("%s", bench).isZero();
        assertThat(bench.rows()).hasSize(4).allSatisfy(row -> {
            assertThat(row.get("estimate").isNumber()).isTrue();
            assertThat(row.at("/interval/low").isNull()).isTrue();
            assertThat(row.get("verdict").asText()).isEqualTo("cannot tell here");
        });
        assertThat(Files.readString(manual))
                .startsWith("before\n<!-- gcref bench papers -->\n\n### Dual mode\n\n| claim |")
                .contains("\n| 1. A compaction costs k copies. | §8 | 3 to 3.5 | 3.00 to 3.50 | ")
                .doesNotContain("stale")
                .endsWith("\n\n<!-- end -->\nafter\n");
        Document drawn = Jsoup.parse(folder.resolve("report.html").toFile());
        assertThat(drawn.select(".estimates circle")).hasSize(4);
        assertThat(drawn.select(".estimates polygon")).hasSize(1);
    }

    @Test
    void curvesStayOnTheirCanvas() {
        for (boolean logarithmic : new boolean[] {false, true}) {
            Element parent = new Element("div");
            new Curves(
                            "",
                            Map.of(1.0, "a", 5.0, "b"),
                            Map.of("line", List.of(0.0, 130.0)),
                            logarithmic,
                            Map.of(3.0, "r*"))
                    .drawIn(parent);
            List<Double> heights = parent.select("circle").eachAttr("cy").stream()
                    .map(Double::valueOf)
                    .toList();
            assertThat(heights)
                    .hasSize(2)
                    .allMatch(y -> y >= 0 && y <= 275)
                    .isSortedAccordingTo(Comparator.reverseOrder());
            assertThat(parent.select(".mark").attr("x1")).isEqualTo("340.0");
        }
    }

    @Test
    void noFileIsOverwritten() throws IOException {
        Files.createDirectories(pageFile().getParent());
        Files.writeString(pageFile(), "mine");
        exploreRace();
        assertThat(pageFile()).hasContent("mine");
        assertThat(folder.resolve("out/report-2.html")).content().contains("The interleaving");
    }

    @Test
    void anUnusableFolderIsRefusedBeforeTheWork() throws IOException {
        Path file = Files.createFile(folder.resolve("file"));
        for (Path bad : List.of(file, file.resolve("below"))) {
            Invocation bench = Invocation.of("bench", "--report", bad);
            assertThat(bench.status()).isEqualTo(2);
            assertThat(bench.err()).contains(bad.toString(), "is not a folder");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "bench pauses --peers, --peers goes with",
        "bench tree --chart x.svg, --chart goes with --peers",
        "bench --peers --chart ., which is a folder",
        "bench papers --into absent.md, is not a file",
        "bench papers --collector appel, needs all the collectors of at least one paper",
        "bench tree --dump x, --dump is for",
        "bench dump --dump absent, absent"
    })
    void badUsageLeavesNoPage(String command, String cause) {
        Invocation refused = report((Object[]) command.split(" ", -1));
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains(cause);
        assertThat(folder.resolve("out")).doesNotExist();
    }

    @Test
    void aFigureThatFailsCostsNeitherTheOthersNorThePage() throws IOException {
        Page page = new Page("test");
        PrintWriter nowhere = new PrintWriter(new StringWriter());
        Output output = new Output(nowhere, nowhere, false, new Progress(nowhere, Progress.Style.NONE, () -> 0));
        output.drawOn(page);
        output.draw(() -> {
            throw new OutOfMemoryError("in the making");
        });
        output.draw(() -> parent -> {
            throw new IllegalStateException("in the drawing");
        });
        output.draw(() -> Figure.paragraph("whole"));
        page.writeTo(pageFile().getParent(), "fail");
        assertThat(page().select("p").text()).containsSubsequence("in the making", "in the drawing", "whole");
    }

    @Test
    void anErrorShowsBesideThePasses() throws IOException {
        Path good = Files.writeString(folder.resolve("good.gc"), "collect");
        assertThat(report("run", folder.resolve("absent.gc"), good, "--collector", "cheney")
                        .status())
                .isEqualTo(2);
        assertThat(page().select("h1").text()).isEqualTo("gcref run: exit status 2");
        assertThat(page().select("pre.wrong").text()).contains("absent.gc");
    }
}
