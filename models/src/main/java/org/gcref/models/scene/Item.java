package org.gcref.models.scene;

import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.reference.Node;
import org.gcref.spec.Addresses;
import org.gcref.spec.Kind;

/** An object that the reference can reach, with its shortest path, and the address that it has been paired with. */
final class Item {
    private static final int LONGEST_PATH = 5;

    final Node node;
    final @Nullable Item parent;
    final int depth;
    private final String root;
    private final int field;

    /** Null while it has not been found in the heap. */
    long address = Addresses.NULL;

    /** Where it was last compared and found different, so that many pointers to a large object cost one comparison. */
    long differsAt = Addresses.NULL;

    Item(Node node, String root) {
        this.node = node;
        this.root = root;
        parent = null;
        depth = 0;
        field = 0;
    }

    Item(Node node, Item parent, int field) {
        this.node = node;
        this.parent = parent;
        this.field = field;
        depth = parent.depth + 1;
        root = parent.root;
    }

    /** A weak pointer's key and value count as its fields. */
    int fields() {
        return node.kind() == Kind.WEAK ? 2 : node.pointers();
    }

    @Nullable
    Node target(int index) {
        return node.kind() != Kind.WEAK ? node.field(index) : index == 0 ? node.weakKey() : node.weakValue();
    }

    String label(int index) {
        return node.kind() != Kind.WEAK ? "." + index : index == 0 ? ".<key>" : ".<value>";
    }

    String name() {
        StringBuilder steps = new StringBuilder();
        int spelled = depth <= LONGEST_PATH ? depth : 2;
        Item item = this;
        for (Item above = parent; above != null && depth - item.depth < spelled; item = above, above = item.parent) {
            steps.insert(0, above.label(item.field));
        }
        return root + (spelled < depth ? ".<" + (depth - spelled) + " steps>" : "") + steps;
    }
}
