package org.gcref.models.harness.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import org.gcref.models.Fixtures;
import org.gcref.models.oracle.Subject;
import org.gcref.spec.Invariant;
import org.gcref.spec.Option;
import org.gcref.spec.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FailureFilesTest {
    private static Finding finding(String text) {
        Subject subject = Fixtures.subject("cheney");
        Option option = subject.collector().options().get(0);
        return new Finding(
                new Trial<>(
                        new Subject(subject.collector(), Settings.DEFAULTS.with(option, "0")),
                        Fixtures.scenario(text),
                        OptionalLong.of(7)),
                new Failure(Invariant.NOTHING_LOST, "detail", 1),
                null);
    }

    @Test
    void anotherFileIsNeverOverwritten(@TempDir Path folder) throws IOException {
        Path first = FailureFiles.save(finding("collect"), folder).file();
        Path second = FailureFiles.save(finding("collect minor"), folder).file();

        assertThat(first).hasFileName("cheney-nothing-lost.gc").hasContent("collect");
        assertThat(second).hasFileName("cheney-nothing-lost-2.gc").hasContent("collect minor");
        assertThat(FailureFiles.save(finding("collect"), folder)).isEqualTo(new FailureFiles.Saved(first, false));
    }

    @Test
    void aShrunkScenarioReplacesOnlyWhatThisRunSaved(@TempDir Path folder) throws IOException {
        FailureFiles.Saved whole = FailureFiles.save(finding("collect;collect"), folder);
        assertThat(FailureFiles.replace(whole, finding("collect"), folder).file())
                .isEqualTo(whole.file())
                .hasContent("collect");
        FailureFiles.Saved again = FailureFiles.save(finding("collect;collect"), folder);
        FailureFiles.Saved earlier = FailureFiles.replace(again, finding("collect"), folder);
        assertThat(folder.toFile().list()).containsExactly("cheney-nothing-lost.gc");
        assertThat(FailureFiles.replace(earlier, finding("x = thunk"), folder).file())
                .hasFileName("cheney-nothing-lost-2.gc");
        assertThat(whole.file()).hasContent("collect");
    }

    @Test
    void theCommandQuotesWhatAShellWouldRead() {
        assertThat(FailureFiles.command("./gcref", finding("collect"), Path.of("it's $(here).gc"), List.of()))
                .isEqualTo("./gcref run 'it'\\''s $(here).gc' --collector cheney --set allocation-area=0 --schedule 7");
    }
}
