package org.gcref.models.mutation.change;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gcref.models.harness.instrument.ChangedLines;
import org.gcref.models.program.BadInput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GitDiffTest {
    @TempDir
    Path folder;

    private void git(String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                "git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"));
        command.addAll(List.of(arguments));
        Process git = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(git.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(git.waitFor()).as(output).isZero();
    }

    private void write(String file, String... lines) throws IOException {
        Files.createDirectories(folder.resolve(file).getParent());
        Files.write(folder.resolve(file), List.of(lines));
    }

    @Test
    void itHasTheCommittedTheUncommittedAndTheNew() throws Exception {
        git("init", "-q");
        git("config", "diff.noprefix", "true");
        git("config", "color.ui", "always");
        write("my src/A.java", "package p.q;", "a", "b", "c", "d", "e");
        write("Gone.java", "class Gone {}");
        git("add", ".");
        git("commit", "-qm", "first");
        write("my src/A.java", "package p.q;", "++ b/B.java", "b", "c", "d", "e");
        git("commit", "-qam", "second");
        assertThat(GitDiff.against("HEAD", folder).files()).isEmpty();

        write("my src/A.java", "package p.q;", "++ b/B.java", "b  ", "c", "e");
        write("other/New.java", "class New {", "}");
        write("notes.md", "no code");
        Files.delete(folder.resolve("Gone.java"));
        assertThat(GitDiff.against("HEAD~", folder.resolve("other")).lines())
                .isEqualTo(new ChangedLines(
                        Map.of("p/q/A.java", Set.of(2), "New.java", Set.of(1, 2)),
                        Map.of("p/q/A.java", Set.of(2, 4, 5), "New.java", Set.of(1, 2))));
    }

    @Test
    void withoutARepositoryOrACommitItSaysSo() throws Exception {
        assertThatThrownBy(() -> GitDiff.against("HEAD", folder))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining("no git repository");
        git("init", "-q");
        assertThatThrownBy(() -> GitDiff.against("--output=x", folder))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining("'--output=x', which is no commit");
    }
}
