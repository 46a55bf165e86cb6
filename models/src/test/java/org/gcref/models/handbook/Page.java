package org.gcref.models.handbook;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A page of the manual with generated parts, each between {@code <!-- generated NAME -->} and {@code <!-- end -->}. */
record Page(Path file) {
    static final Path ROOT = Path.of(System.getProperty("gcref.root"));

    /** Whether the tests write the parts, and do not only compare them. */
    static final boolean REGENERATE = Boolean.getBoolean("gcref.regenerate");

    static final String STALE = "it is stale; docs/contributing.md has the command that regenerates it";

    private static final Pattern PART = Pattern.compile("(?s)<!-- generated (\\S+) -->\n(.*?)<!-- end -->");

    /** What the gate prints, which has addresses, source lines and schedules in it. */
    private static final Pattern OUTPUT = Pattern.compile("(?s)```text\n(?:([A-Z-]+) is violated)?.*?```\n+");

    static Page of(String name) {
        return new Page(ROOT.resolve("docs").resolve(name));
    }

    String text() {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Map<String, String> parts() {
        Map<String, String> parts = new LinkedHashMap<>();
        PART.matcher(text()).results().forEach(part -> parts.put(part.group(1), part.group(2)));
        return parts;
    }

    /** Holds a part to its fresh text. Of the gate's output, only the name of the invariant has to be the same. */
    void expect(String name, String fresh) throws IOException {
        assertThat(parts()).as("the parts of %s", file).containsKey(name);
        if (REGENERATE) {
            Files.writeString(
                    file,
                    PART.matcher(text())
                            .replaceAll(part -> Matcher.quoteReplacement(
                                    part.group(1).equals(name)
                                            ? "<!-- generated " + name + " -->\n" + fresh + "<!-- end -->"
                                            : part.group())));
        }
        assertThat(stable(parts().get(name)))
                .as("%s in %s: %s", name, file.getFileName(), STALE)
                .isEqualTo(stable(fresh));
    }

    private static String stable(String part) {
        return OUTPUT.matcher(part).replaceAll(output -> output.group(1) == null ? "" : output.group(1) + "\n");
    }
}
