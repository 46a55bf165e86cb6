package org.gcref.models.oracle.state;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.reference.Node;
import org.gcref.spec.Invariant;

/** CAS-IS-ATOMIC, for the finished writes to one field since the last stop. Both tests are necessary, and neither is sufficient. */
final class SwapCheck {
    private final RacingUpdates updates;
    private final RacingStores.Place place;
    private final List<RacingStores.Write> writes;
    private final Function<Node, String> describe;

    private SwapCheck(
            RacingUpdates updates,
            RacingStores.Place place,
            List<RacingStores.Write> writes,
            Function<Node, String> describe) {
        this.updates = updates;
        this.place = place;
        this.writes = writes;
        this.describe = describe;
    }

    /** Checks a field whose node still has the value from the last stop, and which now holds {@code last}. */
    static void check(
            RacingUpdates updates,
            RacingStores.Place place,
            List<RacingStores.Write> history,
            @Nullable Node last,
            Function<Node, String> describe) {
        if (history.stream().anyMatch(write -> !write.replaced.isEmpty())) {
            SwapCheck check = new SwapCheck(
                    updates, place, history.stream().filter(write -> write.done).toList(), describe);
            check.eachReplacedOnce(last);
            check.noStoreOverwritten(last);
        }
    }

    private Optional<Node> object(@Nullable Node pointer) {
        return Optional.ofNullable(updates.settle(pointer));
    }

    private String field() {
        return "field " + place.index() + " of " + describe.apply(place.node());
    }

    /** Each write is replaced by at most one swap, and the one that remains by none. */
    private void eachReplacedOnce(@Nullable Node last) {
        Map<Optional<Node>, Integer> balance = new LinkedHashMap<>();
        balance.merge(object(place.node().field(place.index())), 1, Integer::sum);
        balance.merge(object(last), -1, Integer::sum);
        for (RacingStores.Write write : writes) {
            write.pointers.forEach(pointer -> balance.merge(object(pointer), 1, Integer::sum));
            write.replaced.forEach(pointer -> balance.merge(object(pointer), -1, Integer::sum));
        }
        balance.forEach((object, left) -> {
            if (left < 0) {
                throw Invariant.CAS_IS_ATOMIC.violated(
                        "swaps took " + object.map(describe).orElse("null") + " out of " + field()
                                + " more often than it was there, so a store was lost");
            }
        });
    }

    /** If there was an ordinary store, what remains is some thread's last one, or what swaps have made of that. */
    private void noStoreOverwritten(@Nullable Node last) {
        Map<@Nullable Object, RacingStores.Write> lastStores = new HashMap<>();
        Map<Optional<Node>, List<Optional<Node>>> replacedBy = new HashMap<>();
        for (RacingStores.Write write : writes) {
            if (write.replaced.isEmpty()) {
                lastStores.put(write.thread, write);
            } else {
                replacedBy
                        .computeIfAbsent(object(write.pointer()), absent -> new ArrayList<>())
                        .add(object(write.replaced.get(0)));
            }
        }
        List<Optional<Node>> origins = new ArrayList<>(List.of(object(last)));
        for (int next = 0; next < origins.size(); next++) {
            List<Optional<Node>> earlier = replacedBy.remove(origins.get(next));
            if (earlier != null) {
                origins.addAll(earlier);
            }
        }
        Set<Optional<Node>> stored = new HashSet<>();
        lastStores.values().forEach(store -> store.pointers.forEach(pointer -> stored.add(object(pointer))));
        if (!stored.isEmpty() && origins.stream().noneMatch(stored::contains)) {
            throw Invariant.CAS_IS_ATOMIC.violated(
                    "a swap of " + field() + " has overwritten a store that it did not see");
        }
    }
}
