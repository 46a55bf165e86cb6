package org.gcref.models.harness.instrument;

import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import org.gcref.models.machine.Feedback;
import org.gcref.models.machine.Probes;

/**
 * What is known of one instrumented method.
 *
 * @param type its class's internal name
 * @param file its source file's path below the root of the packages
 * @param fingerprint a hash of its name and its instructions
 * @param lines those that it has code for
 * @param boundaries the sizes and counts that its constants suggest
 * @param sites the names of its call sites, by key
 */
public record MethodProbes(
        String type,
        String file,
        int fingerprint,
        NavigableSet<Integer> lines,
        Set<Long> boundaries,
        List<Probe> probes,
        List<Block> blocks,
        Map<Integer, String> sites) {
    /**
     * One probe.
     *
     * @param jumps for a comparison of numbers, a bit for each outcome that takes the branch; otherwise 0
     */
    public record Probe(int id, int line, int jumps) {}

    /** A basic block on a changed line. */
    public record Block(int number, int line) {
        /** Whether anything has run it, in a trial or outside one. */
        public boolean wasEntered() {
            return Probes.wasEntered(number);
        }
    }

    /** The key of a call site. Its name is its method's and its line in that, so an edit elsewhere changes neither. */
    public static int siteKey(String name) {
        return (name.hashCode() & Feedback.STEPS) + Feedback.STEPS + 1;
    }
}
