package org.gcref.models.oracle.state;

import java.util.Optional;
import org.gcref.models.oracle.heap.RawHeap;
import org.gcref.reference.Node;
import org.gcref.spec.Header;

/** Names a heap word in the program's terms, such as {@code x.0.header}, for a trace. */
public final class WordNames {
    private WordNames() {}

    /** The name of a word of a reachable object, or of the copy that a collection under way has made of it. */
    public static Optional<String> of(RawHeap heap, Roots roots, int address) {
        return roots.find(node -> inCopy(heap, node, address) || covers(node, node.address(), address))
                .map(node -> inCopy(heap, node, address)
                        ? "copy of " + roots.pathTo(node)
                                + part(node, address - Header.target(heap.word(node.address())))
                        : roots.pathTo(node) + part(node, address - node.address()));
    }

    private static boolean inCopy(RawHeap heap, Node node, int address) {
        long header = heap.word(node.address());
        return Header.isForwarded(header) && covers(node, Header.target(header), address);
    }

    private static boolean covers(Node node, int start, int address) {
        return address >= start && address < start + node.size();
    }

    private static String part(Node node, int word) {
        return word == 0
                ? ".header"
                : word <= node.dataWords() ? ":" + (word - 1) : "." + (word - 1 - node.dataWords());
    }
}
