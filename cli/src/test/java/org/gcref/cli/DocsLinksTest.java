package org.gcref.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Follows the manual's links within the repository, to the file and to the heading. */
class DocsLinksTest {
    static final Path ROOT = Path.of(System.getProperty("gcref.root"));

    private static final Pattern LINK = Pattern.compile("]\\((?!https://)([^)#\\s]*)(?:#([^)\\s]*))?\\)");
    private static final Pattern ANCHOR = Pattern.compile("(?m)^#+ (.*)$|<a id=\"([^\"]*)\"");

    static List<Path> pages() throws IOException {
        try (Stream<Path> files = Files.walk(ROOT.resolve("docs"))) {
            return Stream.concat(
                            Stream.of(ROOT.resolve("README.md")),
                            files.filter(Files::isRegularFile).sorted())
                    .toList();
        }
    }

    private static String prose(Path page) throws IOException {
        return Files.readString(page).replaceAll("(?s)```.*?```", "");
    }

    /** As GitHub names a heading. */
    private static List<String> anchors(Path page) throws IOException {
        return ANCHOR.matcher(prose(page))
                .results()
                .map(anchor -> anchor.group(1) == null
                        ? anchor.group(2)
                        : anchor.group(1)
                                .toLowerCase(Locale.ROOT)
                                .replaceAll("[^\\p{L}\\p{N} _-]", "")
                                .replace(' ', '-'))
                .toList();
    }

    @Test
    void everyLinkLeadsSomewhereAndEveryPageIsLinked() throws IOException {
        List<String> broken = new ArrayList<>();
        Set<Path> linked = new HashSet<>(Set.of(ROOT.resolve("README.md")));
        for (Path page : pages()) {
            for (MatchResult link : LINK.matcher(prose(page)).results().toList()) {
                Path target = link.group(1).isEmpty()
                        ? page
                        : page.resolveSibling(link.group(1)).normalize();
                if (!Files.exists(target)
                        || (link.group(2) != null && !anchors(target).contains(link.group(2)))) {
                    broken.add(ROOT.relativize(page) + ": " + link.group());
                }
                if (!target.equals(page)) {
                    linked.add(target);
                }
            }
        }
        assertThat(broken).isEmpty();
        assertThat(linked).containsAll(pages());
    }
}
