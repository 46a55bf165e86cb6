package org.gcref.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.gcref.models.harness.gate.Judge;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.parser.Parser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code --junit}. */
class JUnitTest {
    @TempDir
    private Path folder;

    private Path xml() {
        return folder.resolve("new/results.xml");
    }

    /** Runs a command, and reads its file once a strict parser has accepted it. */
    private Document results(int status, Object... arguments) throws Exception {
        Invocation run =
                Invocation.of(Stream.concat(Stream.of(arguments), Stream.of("--junit", xml(), "--report", folder))
                        .toArray());
        assertThat(run.status()).as("%s", run).isEqualTo(status);
        DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().parse(xml().toFile());
        return Jsoup.parse(Files.readString(xml()), "", Parser.xmlParser());
    }

    @Test
    void checkHasACaseForEachCollectorAndJudge() throws Exception {
        Boastful.registerIn(folder);
        Document results = results(
                1,
                "check",
                "--classpath",
                folder,
                "--collector",
                "reference",
                "--collector",
                "boastful",
                "--shard",
                "1/3",
                "--shrink-seconds",
                0);
        assertThat(results.select("testcase[classname=reference]:has(system-out)")
                        .eachAttr("name"))
                .isEqualTo(Stream.of(Judge.values())
                        .filter(judge -> !judge.needsThreads())
                        .map(judge -> judge + ", shard 1/3")
                        .toList());
        assertThat(results.select("testsuite[name=boastful][failures=1][skipped=8] failure"))
                .singleElement()
                .satisfies(failure -> {
                    assertThat(failure.attr("message")).startsWith("EXACT-LAYOUT is violated");
                    assertThat(failure.text())
                            .contains(
                                    "reproduce: ./gcref run " + folder.resolve("boastful-exact-layout.gc"), "collect");
                });
    }

    @Test
    void whatIsNoPassIsNeverGreen() throws Exception {
        assertThat(results(3, "check", "--collector", "cheney", "--programs", 0, "--objects", 0, "--shard", "9999/9999")
                        .select("error")
                        .text())
                .contains("no collection was checked");
        assertThat(results(2, "check", "--collector", "chenye").select("error").text())
                .contains("unknown collector");
        Path race = Files.writeString(folder.resolve("race.gc"), "thread\ncollect\nend\nthread\ncollect\nend\n");
        assertThat(results(3, "explore", race, "--collector", "cheney", "--max-schedules", 1)
                        .select("error")
                        .text())
                .contains("gave up");
    }

    @Test
    void aScenarioAndItsNameStayText() throws Exception {
        Path file = Files.writeString(folder.resolve("<a>&\"b.gc"), "collect # ]]></failure>\u0001\nexpect live 1\n");
        for (String command : List.of("run", "explore")) {
            Document results = results(1, command, file, "--collector", "cheney");
            assertThat(results.select("testcase").attr("name")).isEqualTo(file.toString());
            assertThat(results.select("failure").text()).contains("]]></failure>?", "reproduce: ./gcref " + command);
        }
    }

    @Test
    void aScenarioIsNeverTakenForTheFile() throws IOException {
        Path file = Files.writeString(folder.resolve("first.gc"), "collect");
        for (Path bad : List.of(file, folder, file.resolve("below.xml"))) {
            Invocation run = Invocation.of("run", "--junit", bad, folder.resolve("second.gc"));
            assertThat(run.status()).isEqualTo(2);
            assertThat(run.err()).startsWith("gcref: --junit names " + bad);
        }
        assertThat(file).hasContent("collect");
    }
}
