package org.gcref.cli.base;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

class ProgressTest {
    private final StringWriter text = new StringWriter();
    private final PrintWriter err = new PrintWriter(text);
    private long seconds;

    /** A minute of work at an even pace, of which this much is shown. */
    private Progress run(Progress.Style style, int shown) {
        Progress progress = new Progress(err, style, () -> seconds * 1_000_000_000);
        while (seconds < shown) {
            progress.update("cheney: small heaps", OptionalDouble.of(++seconds / 64.0));
            progress.tick();
        }
        return progress;
    }

    @Test
    void aLogGetsAPlainLineEveryFifteenSeconds() {
        run(Progress.Style.LINES, 44).close();
        assertThat(text.toString().lines())
                .containsExactly(
                        "gcref: cheney: small heaps (23%, about 49 s left)",
                        "gcref: cheney: small heaps (46%, about 34 s left)");
    }

    @Test
    void aTerminalGetsABarThatALineErases() {
        Progress progress = run(Progress.Style.BAR, 16);
        progress.println(err, "result");
        progress.close();
        assertThat(text.toString())
                .endsWith("\r\033[K[#####---------------] 25%, about 48 s left  cheney: small heaps\r\033[Kresult"
                        + System.lineSeparator());
    }

    @Test
    void aLongNameIsCutAndControlsNothing() {
        try (Progress progress = run(Progress.Style.BAR, 0)) {
            progress.update("a\033[2J\n" + "b".repeat(200), OptionalDouble.empty());
            progress.tick();
            assertThat(text.toString())
                    .startsWith("\r\033[K0 s so far  a?[2J?bbb")
                    .hasSize(4 + 79);
        }
    }

    @Test
    void quietIsSilent() {
        run(Progress.Style.NONE, 60).close();
        assertThat(text.toString()).isEmpty();
    }
}
