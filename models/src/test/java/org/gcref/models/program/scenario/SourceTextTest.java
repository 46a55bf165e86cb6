package org.gcref.models.program.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SourceTextTest {
    private static final String TEXT = "x = thunk # café … done\n\ncollect\n";

    static Stream<byte[]> savedCopies() {
        Charset legacy = Charset.forName("windows-1252");
        return Stream.of(
                TEXT.getBytes(StandardCharsets.UTF_8),
                ("\uFEFF" + TEXT).getBytes(StandardCharsets.UTF_8),
                ("\uFEFF" + TEXT).getBytes(StandardCharsets.UTF_16LE),
                ("\uFEFF" + TEXT.replace("\n", "\r\n")).getBytes(StandardCharsets.UTF_16BE),
                TEXT.getBytes(legacy),
                TEXT.replace(" ", "\u00A0").getBytes(legacy),
                TEXT.replace(" ", "\u00A0\t\u202F").getBytes(StandardCharsets.UTF_8),
                TEXT.replace("\n", "\r").getBytes(StandardCharsets.UTF_8),
                TEXT.strip().getBytes(StandardCharsets.UTF_8));
    }

    @ParameterizedTest
    @MethodSource("savedCopies")
    void everyWayOfSavingReadsTheSame(byte[] bytes) {
        assertThat(SourceText.lines("test.gc", bytes).stream().map(SourceText::words))
                .containsExactly(List.of("x", "=", "thunk"), List.of(), List.of("collect"));
    }

    @Test
    void utf16WithoutAMarkIsRefusedWithTheFix() {
        assertThatThrownBy(() -> SourceText.lines("test.gc", TEXT.getBytes(StandardCharsets.UTF_16LE)))
                .hasMessageContaining("byte-order mark");
    }

    @Test
    void aQuotedWordCannotSteerTheTerminal() {
        assertThat(Line.quote("a\033[2J" + "b".repeat(99))).isEqualTo("'a?[2J" + "b".repeat(35) + "...'");
    }
}
