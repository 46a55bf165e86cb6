package org.gcref.models.mutation.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.gcref.models.program.BadInput;
import org.gcref.spec.Invariant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FaultFileTest {
    private static final Map<String, String> SOURCES =
            Map.of("m/a/One.java", "int x = 1;\nint y = 2;", "m/b/One.java", "int z = 3;");

    private static List<Fault> parse(String text) {
        return FaultFile.parse("mine.faults", List.of(text.split("~", -1)));
    }

    @Test
    void aFileFromWindowsReadsTheSame(@TempDir Path folder) throws IOException {
        String text =
                "# Mine.~~fault a in b breaks no-crash in 7 lines ~\tWhy~  not.~@ m/a/One.java~# Aside.~- x = 1;~- int y~+ x = 2; // odd~+ int y~ ~fault c in b~@ m/b/One.java~- = 3";
        List<Fault> faults = FaultFile.read(
                Files.writeString(folder.resolve("f"), text.replace("~", "\r\n"), StandardCharsets.UTF_16));
        assertThat(faults).extracting(Fault::name).containsExactly("a", "c");
        assertThat(faults.get(0).why()).isEqualTo("Why not.");
        assertThat(faults.get(0).invariant()).contains(Invariant.NO_CRASH);
        assertThat(faults.get(0).apply(SOURCES).get("m/a/One.java"))
                .isEqualToIgnoringWhitespace("int x = 2; // odd int y = 2;")
                .contains("odd\n");
        assertThat(faults.get(1).apply(SOURCES)).containsExactly(Map.entry("m/b/One.java", "int z ;"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ~# nothing                             | 1: there is no fault
            bug a in b                             | 1: this is no part of a fault
            fault a in b breaks ALL                | 1: no invariant is called ALL
            fault a in b~  Why.                    | 1: this fault edits nothing
            fault a in b~- x                       | 2: this line is out of place
            fault a in b~@ F~+ x                   | 3: this line is out of place
            fault a in b~@ F~- x~~+ y              | 5: this is no part of a fault
            fault a in b~@ F~- x~fault a in b~@ F~- y | 4: an earlier fault is called a
            """)
    void aMistakeNamesItsLine(String text, String cause) {
        assertThatThrownBy(() -> parse(text))
                .isInstanceOf(BadInput.class)
                .hasMessageStartingWith("mine.faults:" + cause)
                .hasMessageContaining("hint:");
    }

    @Test
    void aFileIsFoundWhereverItHasMoved() {
        assertThat(parse("fault a in b~@ elsewhere/One.java~- z").get(0).apply(SOURCES))
                .containsOnlyKeys("m/b/One.java");
        assertThat(parse("fault a in b~@ Two.java~- z").get(0).apply(SOURCES)).containsOnlyKeys("m/b/One.java");
        assertThatThrownBy(() -> parse("fault a in b~@ Two.java~- int").get(0).apply(SOURCES))
                .hasMessageContaining("no source file Two.java; the text is in m/");
    }
}
