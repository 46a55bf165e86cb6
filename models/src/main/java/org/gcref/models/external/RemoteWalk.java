package org.gcref.models.external;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.reference.Node;
import org.gcref.spec.Invariant;

/**
 * Reads the whole of the process's graph through its own loads, in step with the reference's. No allocation comes
 * between them.
 */
final class RemoteWalk {
    private static final int LONGEST_PATH = 24;

    private final RemoteHeap remote;
    private final Map<Node, Path> reached = new HashMap<>();
    private final Map<Node, String> addresses = new HashMap<>();
    private final Map<String, Path> occupants = new HashMap<>();

    /** The slots of the objects that are still to be read. */
    private final Deque<Integer> pending = new ArrayDeque<>();

    /** A slot, or a field of what another path leads to. */
    private record Path(@Nullable Path parent, int index) implements Supplier<String> {
        @Override
        public String get() {
            StringBuilder fields = new StringBuilder();
            Path first = this;
            int steps = 0;
            for (Path before = parent; before != null; first = before, before = before.parent()) {
                fields.insert(
                        0, steps < LONGEST_PATH ? "." + first.index() : steps == LONGEST_PATH ? ".<more steps>" : "");
                steps++;
            }
            return "slot[" + first.index() + "]" + fields;
        }
    }

    RemoteWalk(RemoteHeap remote) {
        this.remote = remote;
    }

    /** Returns how many objects are reachable. */
    int run() {
        List<@Nullable Node> roots = new ArrayList<>(remote.roots());
        for (int root = 0; root < roots.size(); root++) {
            if (roots.get(root) != null) {
                int slot = root;
                follow(roots.get(root), new Path(null, root), (to, path, then) -> remote.copy(to, slot, path, then));
                readPending();
            }
        }
        return reached.size();
    }

    private interface Fetch {
        void into(int slot, Supplier<String> name, Consumer<Pipeline.Found> then);
    }

    private void readPending() {
        while (!pending.isEmpty()) {
            int slot = pending.pop();
            Node node = remote.object(slot);
            Path path = reached.getOrDefault(node, new Path(null, slot));
            for (int index = 0; index < node.dataWords(); index++) {
                remote.read(slot, index, path);
            }
            for (int index = 0; index < node.pointers(); index++) {
                int field = index;
                follow(
                        node.field(field),
                        new Path(path, field),
                        (to, name, then) -> remote.load(to, slot, field, name, then));
            }
            remote.releaseSlot(slot);
        }
    }

    private void follow(@Nullable Node target, Path path, Fetch fetch) {
        int slot = remote.takeSlot();
        if (target == null) {
            fetch.into(slot, path, found -> {});
        } else {
            fetch.into(slot, path, found -> pair(target, found.address(), path));
        }
        if (target != null && reached.putIfAbsent(target, path) == null) {
            pending.push(slot);
        } else {
            remote.releaseSlot(slot);
        }
    }

    private void pair(Node node, String address, Path path) {
        String known = addresses.putIfAbsent(node, address);
        Path other = known == null ? occupants.putIfAbsent(address, path) : null;
        if (other != null) {
            throw Invariant.SHARING_PRESERVED.violated(
                    path.get() + " and " + other.get() + " are different objects, and both are at " + address);
        }
        if (known != null && !known.equals(address)) {
            throw Invariant.SHARING_PRESERVED.violated(
                    RemoteHeap.describe(node, path) + " is at " + address + ", and by another path at " + known);
        }
    }
}
