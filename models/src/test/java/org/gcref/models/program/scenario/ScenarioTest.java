package org.gcref.models.program.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.gcref.models.Fixtures;
import org.gcref.models.harness.run.Failure;
import org.gcref.models.harness.run.Outcome;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.oracle.heap.Census;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScenarioTest {
    private static Outcome run(Scenario scenario) {
        return new Runner().run(new Trial<>(Fixtures.subject("tail-compact"), scenario));
    }

    private static Outcome run(String text) {
        return run(Fixtures.scenario(text));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            fill l 0 1                                      | 1 | need a pointer to link them
            collect as compacting                           | 1 | has no kinds of collection of its own
            idle 5                                          | 1 | unexpected '5'
            colect                                          | 1 | unknown word 'colect'
            x = mutabel 1 1                                 | 1 | unknown word 'mutabel'
            collect; x = immutable y                        | 2 | variable 'y' is assigned nowhere
            x = thunk; y = X                                | 2 | did you mean 'x'?
            Live = thunk                                    | 1 | 'Live' is a keyword
            end = thunk                                     | 1 | 'end' is a keyword
            1x = thunk                                      | 1 | '1x' is not a variable's name
            x = mutable 1                                   | 1 | the line ends too soon
            x = mutable 1 -1                                | 1 | '-1' is negative
            x = mutable 1 1 1                               | 1 | unexpected '1'
            x = immutable 7                                 | 1 | '7' is data, but a pointer is wanted
            x = immutable : x                               | 1 | 'x' is not a whole number
            x = immutable : 9223372036854775808             | 1 | does not fit in 64 bits
            x = thunk; y = x.                               | 2 | 'x.' is not a path
            x = thunk; y = x.4294967296                     | 2 | field 4294967296 is out of range
            x = thunk; x.0 = mutable 1 1                    | 2 | x is a thunk, so nothing can be stored in it
            x = immutable; w = weak x x                     | 2 | x is immutable, not mutable
            a = mutable 2 0; copy 2 from a.1 to a.0         | 2 | a has 2 pointer fields, so 2 from field 1 are out of range
            a = immutable null; copy 1 from a.0 to a.0      | 2 | a is immutable, so nothing can be stored in it
            t = thunk null; a = mutable 1 0; copy 1 from t.0 to a.0 | 3 | t is a thunk, so it cannot be copied from
            a = mutable 2 0; copy 1 from a to a.1           | 2 | 'a' is no field
            a = mutable 2 0; copy 1 of a.0 to a.1           | 2 | unexpected 'of'
            a = mutable 2 0; copy 4294967297 from a.0 to a.1 | 2 | 4294967297 is out of range
            a = mutable 1 0; t = thunk; s = cas a.0 t a     | 3 | t is a thunk, not mutable
            a = mutable 1 0; s = cas a.1 null a             | 2 | so 1 is out of range
            a = immutable; b = mutable 0 1; b:0 = hash a    | 3 | a is immutable, not mutable
            a = mutable 0 1; b = hash a                     | 2 | is data, but a pointer is wanted
            a = mutable 1 0; a.0 = ambiguous a 0            | 2 | only a variable can be an ambiguous root
            a = mutable 1 0; pin a                          | 2 | this collector does not support pin and unpin
            collect; collect step                           | 2 | this collector does not support increments
            s = soft null; s = s                            | 1 | null is no object
            a = mutable 1 0; cas a.0 null a                 | 2 | write 'seen = cas a.0 null a'
            step                                            | 1 | write 'collect step'
            drop a; s = soft a                               | 2 | a is null
            a = thunk; expect cleared a                     | 2 | a is no weak pointer
            x = mutable 0 0; v = deref x                    | 2 | x is no weak pointer
            x = mutable 0 0; w = weak x x; v = w.0          | 3 | w has 0 pointer fields
            x = mutable 0 0; w = weak x x; expect w:0 == 1  | 3 | w has 0 data words
            x = immutable; finalise x                       | 2 | x is immutable, not mutable
            x = take all                                    | 1 | unknown word 'all'
            drop x; spark x                                 | 2 | x is null
            x = mutable 0 1; x:0 = stable x; free x:0; free x:0       | 4 | x:0 is no stable pointer, or has been freed
            x = mutable 0 1; x:0 = stable x; free x:0; y = lookup x:0 | 4 | x:0 is no stable pointer, or has been freed
            x = thunk; y = pinned 0 1                       | 2 | this collector does not support pinning
            collect; heap 100                               | 2 | 'heap' must be the first statement
            heap 0                                          | 1 | too small
            heap 4294967297                                 | 1 | too large
            repeat 2; collect                               | 1 | this block has no 'end'
            end                                             | 1 | this 'end' closes nothing
            thread; repeat 1; thread; end; end; end         | 3 | thread blocks do not nest
            thread; collect; expect live 0; end             | 3 | not allowed in a thread
            x = thunk; allow losing drop x                  | 2 | an update must follow
            x = thunk; allow losing update x null           | 2 | x cannot be updated to null
            x = thunk; expect x = x                         | 2 | unknown comparison '='
            x = thunk; expect x == 3                        | 2 | not both pointers or both data
            expect out-of-memory collect                    | 1 | an allocation must follow
            x = mutable 2 0; y = x.2                        | 2 | x has 2 pointer fields, so 2 is out of range
            x = mutable 0 1; x:1 = 0                        | 2 | x has 1 data word, so 1 is out of range
            x = mutable 1 0; y = x.0.0                      | 2 | the path goes through null: x.0 is null
            drop x; x.0 = x                                 | 2 | the path goes through null: x is null
            x = immutable null; x.0 = x                     | 2 | x is immutable, so nothing can be stored in it
            x = thunk : 1; x:0 = 2                          | 2 | x is a thunk, so nothing can be stored in it
            x = mutable 0 0; update x x                     | 2 | x is mutable, not a thunk
            t = thunk; c = immutable; update t c; update t c| 4 | t is immutable, not a thunk
            t = thunk; update t null                        | 2 | t cannot be updated to null
            t = thunk; u = thunk; update t u; update u t    | 4 | u cannot be updated to itself
            x = immutable; expect x == x                    | 2 | x and x are both immutable
            collect minor; expect live 0                    | 2 | does not follow a full collection
            collect; x = thunk; expect live 1               | 3 | does not follow a full collection
            x = immutable null; thread; x.0 = x; end        | 3 | x is immutable
            x = immutable; compare x x                      | 2 | x and x are both immutable
            x = immutable null*x                            | 1 | 'x' is not a whole number
            x = immutable : 1*-1                            | 1 | has a negative count
            x = immutable : 1*9000000 2*9000000             | 1 | more than 10000000 copies
            unroll 3; end                                   | 1 | 'as' and a name of letters
            unroll 3 as i; collect                          | 1 | this block has no 'end'
            unroll 3 as i; x$j = thunk; end                 | 2 | 'x$j' is not a variable's name
            unroll 3000 as i; unroll 3000 as j; collect; end; end | 2 | more than 5000000 lines
            x = mutable 2 0; unroll 3 as i; x.$i = x; end   | 3 | so 2 is out of range
            """)
    void aMistakeNamesItsLineItsCauseAndAHint(String text, int line, String cause) {
        assertThatThrownBy(() -> run(text))
                .isInstanceOf(Mistake.class)
                .hasMessageStartingWith("test.gc:" + line + ": ")
                .hasMessageContainingAll(cause, "hint: ");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            x = thunk; expect x == null                     | expected x == null, but they differ
            x = thunk; expect x != x                        | expected x != x, but they are the same
            x = thunk : 3; expect x:0 == 4                  | expected x:0 == 4, but found 3 and 4
            collect; expect live 1                          | expected live 1, but found 0
            collect; expect out-of-memory x = thunk         | expected out-of-memory, but the allocation succeeded
            allow mistakes; expect x != null                | expected x != null, but they are the same
            heap 8; x = mutable 0 8                         | out of memory
            """)
    void anUnmetExpectationIsAFailureOfNoInvariant(String text, String message) {
        Failure failure = run(text).failure();
        assertThat(failure.detail()).startsWith(message);
        assertThat(failure.invariant()).isNull();
        assertThat(failure.line()).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "HEAP 64; x = MUTABLE 1 0; x.0 = Null; Collect MINOR; COLLECT; Expect LIVE 1",
                "x = thunk; X = thunk; expect x != X",
                "hash = thunk; copy = hash; pin = copy; soft = pin; cas = soft; phantom = cas; expect phantom == hash",
                "ambiguous = thunk; noise = ambiguous; step = noise; cleared = step; not = cleared; expect cleared == not",
                "hash = mutable 1 1; hash:0 = hash hash; hash:0 = hash:0; soft = soft hash; hash.0 = phantom soft; expect not cleared hash.0",
                "allow = thunk; größe = allow; expect größe == allow",
                "t = thunk; u = thunk; c = mutable 0 0; update t u; update t c; expect u == c",
                "c = immutable; m = mutable 0 0; expect c != m; expect null != c",
                "x = mutable 0 1; x:0 = -9223372036854775808; expect x:0 != 0",
                "x = thunk; thread; drop x; y = thunk; end; expect x != null; expect y == null",
                "x = mutable 1 0; x.0 = x; y = immutable x.0 x.0.0 x.0; drop x y; collect; expect live 0",
                "x = thunk : 1; expect out-of-memory x = mutable 0 2000000; expect x:0 == 1",
                "unroll = thunk; compare = unroll; mistakes = compare; compare compare mistakes",
                "t = thunk; x = immutable null*2 t : 5*3 6; expect x.2 == t; expect x:2 == 5; expect x:3 == 6",
                "x = mutable 0 3; unroll 3 as i; x:$i = $i; r$i = thunk; end; expect x:2 == 2; collect; expect live 4",
                "unroll 2 as i; unroll 3 as j; r$i_$j = thunk; end; end; expect r1_2 != null; collect; expect live 6",
                "x = mutable 2 0; unroll 2 as i; thread; x.$i = x; end; end; expect x.1 == x",
                "heap 16; allow mistakes; x = thunk : 1; x = mutable 0 99; x.0 = y.0; free 3; expect x:0 == 1",
                "allow mistakes; thread; x = y.0; x = lookup 5; end; repeat 9; update x x; end",
                "repeat 9223372036854775807; end; repeat 0; x = x.0; end",
                ""
            })
    void thisPasses(String text) {
        assertThat(run(text).failure()).isNull();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            t = thunk; pin t                                | t is a thunk, so it cannot be pinned
            a = immutable; pin a; unpin a; unpin a          | a is not pinned
            a = mutable 1 0; r = ambiguous a 2              | a has 2 words with its header, so 2 is outside it
            """)
    void pinsAndAmbiguousRootsRefuseTheirMistakes(String text, String cause) {
        assertThatThrownBy(() ->
                        new Runner().run(new Trial<>(Fixtures.subject("mostly-parallel"), Fixtures.scenario(text))))
                .isInstanceOf(Mistake.class)
                .hasMessageContaining(cause);
    }

    @Test
    void aPinIsRefusedWhenItsBlockWouldNotFitTheReserve() {
        Scenario scenario = Fixtures.scenario("""
                heap 1024; x = mutable 0 0
                repeat 1024; allow out-of-memory list = immutable list; end
                expect out-of-memory pin x; drop list; pin x; collect; expect live 1""");
        assertThat(new Runner()
                        .run(new Trial<>(Fixtures.subject("parallel").withOneWorker(), scenario))
                        .failure())
                .isNull();
    }

    @Test
    void theCensusIsThatOfTheLastRequestedCollection() {
        Outcome outcome =
                run("heap 16; a = immutable : 1; b = immutable a; drop a; collect; repeat 9; c = thunk : 1; end");
        assertThat(outcome.census()).isEqualTo(new Census(2, 3, List.of(1L, 0L, 0L, 0L, 0L, 0L)));
        assertThat(outcome.collections()).isGreaterThan(1);
    }

    @Test
    @EnabledIfSystemProperty(named = "gcref.deep", matches = "true")
    void theStatedLimitsCanBeReached() {
        List<String> lines = new ArrayList<>(Collections.nCopies(BlockParser.MAX_NESTING, "repeat 1"));
        IntStream.range(0, Variables.MAX_VARIABLES).forEach(number -> lines.add("v" + number + " = thunk"));
        lines.addAll(Collections.nCopies(BlockParser.MAX_NESTING, "end"));
        lines.addAll(List.of("collect", "expect live " + Variables.MAX_VARIABLES));
        lines.add(0, "heap 2000000");
        assertThat(run(Scenario.parse("big.gc", lines)).failure()).isNull();
        assertThat(run("thread;collect;end;".repeat(BlockParser.MAX_THREADS)).collections())
                .isEqualTo(BlockParser.MAX_THREADS);
    }

    @Test
    void pastTheLimitsAScenarioIsRefused() {
        assertThatThrownBy(() -> run("repeat 1;".repeat(100_000))).hasMessageStartingWith("test.gc:501: blocks nest");
        assertThatThrownBy(() -> run("thread;end;".repeat(257))).hasMessageContaining("more than 256 threads");
        List<String> lines = IntStream.rangeClosed(0, Variables.MAX_VARIABLES)
                .mapToObj(number -> "drop v" + number)
                .toList();
        assertThatThrownBy(() -> Scenario.parse("big.gc", lines)).hasMessageContaining("more than 1000000 variables");
        byte[] blank = "\n".repeat(SourceText.MAX_LINES + 1).getBytes(StandardCharsets.UTF_8);
        assertThatThrownBy(() -> SourceText.lines("big.gc", blank)).hasMessageContaining("more than 5000000 lines");
    }
}
