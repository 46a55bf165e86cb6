package org.gcref.reference;

/**
 * The objects that one traversal has met. Membership is a mark on the object, which keeps ten million of them cheap, so
 * a set is valid only until another one is used.
 */
public final class NodeSet {
    /** Adds an object, and says whether it was new. */
    public boolean add(Node node) {
        boolean added = !contains(node);
        node.member = this;
        return added;
    }

    public boolean contains(Node node) {
        return node.member == this;
    }
}
