package org.gcref.models.harness.instrument;

import java.util.Map;
import java.util.Set;

/**
 * What a change has done to Java source files, by their paths below the root of the packages.
 *
 * @param written the lines that are new or altered
 * @param touched those, and the lines on either side of any that have gone
 */
public record ChangedLines(Map<String, Set<Integer>> written, Map<String, Set<Integer>> touched) {
    public static final ChangedLines NONE = new ChangedLines(Map.of(), Map.of());

    /** The lines that have been written in a file. */
    public Set<Integer> in(String file) {
        return written.getOrDefault(file, Set.of());
    }

    /** Whether a method has been changed. */
    public boolean affects(MethodProbes method) {
        return !method.lines().isEmpty()
                && touched.getOrDefault(method.file(), Set.of()).stream()
                        .anyMatch(line -> line >= method.lines().first()
                                && line <= method.lines().last());
    }
}
