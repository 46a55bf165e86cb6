package org.gcref.models.program.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.gcref.models.Fixtures;
import org.gcref.models.harness.run.Failure;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.machine.Feedback;
import org.gcref.models.machine.Work;
import org.gcref.models.oracle.Subject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpellingsTest {
    private static final int EDITS = Integer.getInteger("gcref.edits", Fixtures.DEEP ? 100_000 : 400);

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            a=mutable 1 0                  | a = mutable 1 0
            a =mutable(1, 0);              | a = mutable 1 0
            a = new Mutable(1,0)           | a = Mutable 1 0
            collect full                   | collect
            collect();                     | collect
            collect(minor)                 | collect minor
            drop a, b                      | drop a b
            drop(a,b)                      | drop a b
            heap 1_000_000                 | heap 1000000
            heap = 1,000,000               | heap 1000000
            heap 1e6                       | heap 1000000
            heap 0x100                     | heap 256
            a:0=0xFFFFFFFFFFFFFFFF         | a:0 = -1
            a:0 = -5L                      | a:0 = -5
            expect live == 1               | expect live 1
            expect live: 1                 | expect live 1
            expect(a.0!=null)              | expect a.0 != null
            expect a:0==1                  | expect a:0 == 1
            a = immutable tail: 7          | a = immutable tail : 7
            a = immutable: 7, 8            | a = immutable : 7 8
            a = thunk b, c :7              | a = thunk b c : 7
            repeat 3:                      | repeat 3
            repeat (3) {                   | repeat 3
            repeat 3 times                 | repeat 3
            thread {                       | thread
            }                              | end
            end repeat                     | end
            a=b # c=d, e                   | a = b  # c=d, e
            """)
    void whatHasOneMeaningIsAccepted(String typed, String standard) {
        assertThat(Spellings.standard(typed)).isEqualTo(standard);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "full = new",
                "do = times",
                "all = thunk new full",
                "x0x1 = a-1e3",
                "drop all full",
                "r1_000 = r1e3",
                "x = immutable : 007 +3",
                "endless = end_",
                "repeats = threads",
                "expect lively == heaps",
                "x = immutable a : ",
                "update new all"
            })
    void aLineThatParsesIsLeftAsItIs(String line) {
        assertThat(Scenario.words(Spellings.standard(line))).isEqualTo(Scenario.words(line));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a = mutable 1 0; a.0 = mutable 1 1; a.0.0 = immutable a : 5; expect a.0.0:0 == 5; a.0 = null; collect; expect live 1",
                "heap 64; a = mutable 1 0; a.0 = a; expect out-of-memory a.0 = mutable 0 99; expect a.0 == a",
                "k = mutable 1 0; w = weak k; collect; v = deref w; expect live 2; expect v == k; k.0 = deref w; expect k.0 == k",
                "k = mutable 0 0; w = weak k; drop k; collect; v = deref w; expect v == null; expect live 1"
            })
    void thisPasses(String text) {
        assertThat(new Runner()
                        .run(new Trial<>(Fixtures.subject("cheney"), Fixtures.scenario(text)))
                        .failure())
                .isNull();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            b = a[0]                       | b = a.0
            a[0][1] = a                    | a.0.1 = a
            a.data[1] = 7                  | a:1 = 7
            a->0 = a                       | a.0 = a
            a->next = NULL;                | a.0 = NULL
            // a comment                   | # a comment
            collect // all of it           | collect  # all of it
            /* a comment */                | # a comment
            a.0 = 42                       | a:0 = 42
            a[0] = 42;                     | a:0 = 42
            expect a.0 == 42               | expect a:0 == 42
            a:0 = a                        | a.0 = a
            b = 42                         | b = immutable : 42
            b = immutable a 7 8            | b = immutable a : 7 8
            b = immutable a:7              | b = immutable a : 7
            b = [a, a]                     | b = immutable a a
            b = mutable 2                  | b = mutable 2 0
            b := a                         | b = a
            let b = a                      | b = a
            Node *b = a;                   | b = a
            Object b = new Object();       | b = mutable 0 0
            b = new Object[3]              | b = mutable 3 0
            b = malloc(16)                 | b = mutable 0 16
            b = None                       | b = null
            del a                          | drop a
            free(a);                       | drop a
            drop a.0                       | a.0 = null
            System.gc();                   | collect
            gc.collect()                   | collect
            collect young                  | collect minor
            assert a is not None           | expect a != null
            expect a = a                   | expect a == a
            expect a                       | expect a != null
            for i in range(10):            | repeat 10
            for (int i = 0; i < 10; i++) { | repeat 10
            update a -> a                  | update a a
            repeat 64k                     | repeat 65536
            b = mutable 1,000 0            | b = mutable 1000 0
            colect                         | collect
            b = mutabel 1 1                | b = mutable 1 1
            b = a; collect                 | b = a' and then 'collect
            """)
    void theHintShowsTheLineAsItShouldBe(String typed, String meant) {
        assertThatThrownBy(() -> Scenario.parse("test.gc", List.of("a = mutable 2 2", typed)))
                .isInstanceOf(Mistake.class)
                .hasMessageStartingWith("test.gc:2: ")
                .hasMessageContaining("hint: write '" + meant + "'");
    }

    @Test
    void anyEditOfTheLibraryGivesAResultOrAMessageThatNamesTheCause() {
        SplittableRandom random = new SplittableRandom(Fixtures.SEED);
        List<Scenario> files = Stream.concat(Library.scenarios().stream(), Library.races().stream())
                .toList();
        List<String> scraps = List.of("=,;:.()[]{}*$#-_ 019\n\t\0\u00e9".split("", -1));
        List<Subject> subjects = Fixtures.subjects();
        Runner runner = new Runner().withoutDiagnosis();
        int ran = 0;
        for (int edit = 0; edit < EDITS; edit++) {
            StringBuilder text = new StringBuilder(
                    String.join("\n", files.get(random.nextInt(files.size())).lines()));
            for (int changes = 1 + random.nextInt(2); changes > 0; changes--) {
                int at = random.nextInt(text.length());
                int from = random.nextInt(text.length());
                String scrap = random.nextBoolean()
                        ? scraps.get(random.nextInt(scraps.size()))
                        : text.substring(from, Math.min(text.length(), from + random.nextInt(12)));
                text.replace(at, at + random.nextInt(4), scrap);
            }
            try {
                Scenario scenario = Scenario.parse(
                        "edited.gc",
                        SourceText.lines("edited.gc", text.toString().getBytes(StandardCharsets.UTF_8)));
                Subject subject = subjects.get(random.nextInt(subjects.size())).withOneWorker();
                // An edit may ask for a billion passes, which is no hang. The feedback ends those.
                Trial<Scenario> trial = new Trial<>(subject, scenario.withDefaultHeap(4096), OptionalLong.of(edit));
                Failure failure = runner.run(
                                trial.reportingTo(new Feedback(new byte[0], site -> false, Work.SECOND / 500)))
                        .failure();
                assertThat(failure == null || failure.invariant() == null)
                        .as("%s: %s in%n%s", subject, failure, text)
                        .isTrue();
                ran++;
            } catch (Mistake refused) {
                assertThat(refused).hasMessageMatching("edited.gc:[0-9]+: .+\\R  hint: .+");
            }
        }
        assertThat(ran).isBetween(EDITS / 10, EDITS - EDITS / 10);
    }
}
