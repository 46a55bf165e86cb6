package org.gcref.reference;

import java.util.Map;
import java.util.WeakHashMap;

/** The meaning of an identity hash (HASH-IS-STABLE): any number will do, and the first stays. It keeps no object. */
public final class IdentityHashes {
    private final Map<Node, Long> hashes = new WeakHashMap<>();

    /** An object's hash, which is {@code proposed} if it has none yet. */
    public long of(Node object, long proposed) {
        object.checkHasLifetime();
        return hashes.computeIfAbsent(object, absent -> proposed);
    }

    public boolean has(Node object) {
        return hashes.containsKey(object);
    }
}
