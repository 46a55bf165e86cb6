package org.gcref.models.oracle.invariants;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.gcref.models.oracle.state.Roots;
import org.gcref.reference.IdentityHashes;
import org.gcref.reference.Node;
import org.gcref.spec.Entry;
import org.gcref.spec.HeapView;
import org.gcref.spec.Invariant;
import org.gcref.spec.InvariantViolation;

/** HASH-IS-STABLE. The reference adopts each object's first hash. */
public final class HashCheck {
    private final IdentityHashes hashes = new IdentityHashes();
    private boolean any;

    public boolean isHashed(Node object) {
        return any && hashes.has(object);
    }

    /** Checks the hash that a collector has for an object. */
    public void check(Node object, long hash, Supplier<Roots> roots) {
        any = true;
        long first = hashes.of(object, hash);
        if (first != hash) {
            throw changed(object, roots.get(), "is " + hash);
        }
    }

    /** Checks those that a collection has left in its table, once the objects have their new addresses. */
    public void compare(HeapView view, List<Node> live, Roots roots) {
        (any ? view.hashes() : Optional.<List<Entry>>empty()).ifPresent(entries -> {
            Map<Integer, Long> saved = new HashMap<>();
            entries.forEach(entry -> saved.put(entry.pointer(), entry.number()));
            for (Node object : live.stream().filter(this::isHashed).toList()) {
                Long hash = saved.get(object.address());
                if (hash == null) {
                    throw changed(object, roots, "is lost");
                }
                check(object, hash, () -> roots);
            }
        });
    }

    private InvariantViolation changed(Node object, Roots roots, String how) {
        return Invariant.HASH_IS_STABLE.violated("the hash of " + roots.describe(object) + ", now at "
                + object.address() + ", was " + hashes.of(object, 0) + " and " + how);
    }
}
