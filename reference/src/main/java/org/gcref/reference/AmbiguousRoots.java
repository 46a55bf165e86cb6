package org.gcref.reference;

import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;
import org.gcref.spec.MisuseException;

/**
 * The meaning of one mutator's raw roots (AMBIGUOUS-ROOTS-HOLD). One that was made from an object is a {@link FixedRoot}.
 * Any other is <em>noise</em>: it may keep what it happens to point into, but the program cannot count on that.
 */
public final class AmbiguousRoots {
    private final Map<Integer, FixedRoot> objects = new TreeMap<>();
    private final Map<Integer, Long> noise = new TreeMap<>();

    public static void checkOffset(Node object, int offset) {
        if (offset < 0 || offset >= object.size()) {
            throw new MisuseException("has " + object.size() + " word" + (object.size() == 1 ? "" : "s")
                    + " with its header, so " + offset + " is outside it");
        }
    }

    public void set(int root, FixedRoot object) {
        noise.remove(root);
        objects.put(root, object);
    }

    public void setNoise(int root, long word) {
        objects.remove(root);
        noise.compute(root, (same, old) -> word == 0 ? null : word);
    }

    public Map<Integer, FixedRoot> objects() {
        return objects;
    }

    public Collection<Long> noise() {
        return noise.values();
    }

    /** Takes on the raw roots of the mutator that this one was forked from. */
    public void inherit(AmbiguousRoots parent) {
        objects.putAll(parent.objects);
        noise.putAll(parent.noise);
    }
}
