package org.gcref.models.report;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.gcref.models.program.scenario.Library;
import org.gcref.spec.Invariant;

/** What the files of the proofs say of themselves. The tests hold them to it. */
public final class Proofs {
    private static final Pattern INFO = Pattern.compile("\\(set-info :(invariants|claim|assumes) \"([^\"]*)\"\\)");

    private Proofs() {}

    /**
     * One file's.
     *
     * @param invariants the names of those that it proves, wholly or in part
     * @param weak whether it is under release and acquire, and not sequential consistency
     * @param tied whether traces of the code are replayed on it
     */
    public record Summary(
            String name, List<String> invariants, String claim, String assumes, boolean weak, boolean tied) {
        public String file() {
            return name + ".smt2";
        }

        public boolean proves(Invariant invariant) {
            return invariants.contains(invariant.toString());
        }

        public String memory() {
            return weak ? "release-acquire" : "sc";
        }
    }

    public static List<Summary> all() {
        return Library.resource("proofs/index.txt").stream().map(Proofs::read).toList();
    }

    private static Summary read(String name) {
        String text = String.join("\n", Library.resource("proofs/" + name + ".smt2"));
        Map<String, String> info = new HashMap<>();
        INFO.matcher(text)
                .results()
                .forEach(match -> info.put(String.valueOf(match.group(1)), String.valueOf(match.group(2))));
        return new Summary(
                name,
                List.of(info.getOrDefault("invariants", "").split(" ", -1)),
                info.getOrDefault("claim", ""),
                info.getOrDefault("assumes", ""),
                text.contains("(include memory)"),
                text.contains("(instance"));
    }
}
