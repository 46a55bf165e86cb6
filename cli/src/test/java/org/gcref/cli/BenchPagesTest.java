package org.gcref.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import org.gcref.cli.report.Estimates;
import org.gcref.cli.report.RatioChart;
import org.gcref.stress.bench.Interval;
import org.gcref.stress.claims.Range;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Element;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code gcref bench} writes for the manual. A test that runs a benchmark is in {@link ReportTest}. */
@Timeout(300)
class BenchPagesTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<!-- gcref bench tree -->\n<!-- end -->",
                "<!-- gcref bench papers -->",
                "<!-- gcref bench papers -->\nprose\n<!-- gcref bench tree -->\n<!-- end -->"
            })
    void aPageWithoutAPlaceIsRefusedBeforeTheWork(String text) throws IOException {
        Path manual = Files.writeString(folder.resolve("page.md"), text);
        Invocation bench = Invocation.of("bench", "papers", "--into", manual);
        assertThat(bench.status()).isEqualTo(2);
        assertThat(bench.err()).contains("it needs a line <!-- gcref bench papers -->");
        assertThat(manual).hasContent(text);
    }

    @Test
    void anIntervalIsDrawnToScaleBesideThePapersFigure() {
        Element parent = new Element("div");
        Estimates.Row row = new Estimates.Row(
                "claim",
                new Interval(2, 1.5, 3),
                new Range(4, Double.POSITIVE_INFINITY),
                1,
                OptionalDouble.of(5),
                "",
                "",
                "fail");
        new Estimates(List.of(row)).drawIn(parent);
        // From 1 to 5 is 396 wide, and starts at 12.
        assertThat(parent.select("circle").attr("cx")).isEqualTo("111.0");
        assertThat(parent.select(".interval").attr("x2")).isEqualTo("210.0");
        assertThat(parent.select("rect").attr("x")).isEqualTo("309.0");
        assertThat(parent.select("polygon").attr("points")).contains("408.0,4.0");
    }

    @Test
    void theChartIsAnSvgFileWhoseBarsAreToScale() {
        String file = new RatioChart(
                        "a < b",
                        List.of(
                                new RatioChart.Bar("pair", "tree", new Interval(1, 0.9, 1.1)),
                                new RatioChart.Bar("pair", "lists", Interval.exactly(2))))
                .file();
        assertThat(file).startsWith("<svg ").contains("xmlns=\"http://www.w3.org/2000/svg\"", "a &lt; b");
        assertThat(Jsoup.parse(file).select("rect[x]").eachAttr("width")).containsExactly("147.8", "295.7");
    }
}
