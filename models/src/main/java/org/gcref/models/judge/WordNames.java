package org.gcref.models.judge;

import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.reference.Node;
import org.gcref.spec.Header;

/** Names a heap word in the program's terms, such as {@code x.0.header}, for a trace. */
final class WordNames {
    private WordNames() {}

    /** The name of a word of a reachable object, or of the copy that a collection under way has made of it. */
    static Optional<String> of(RawHeap heap, Roots roots, int address) {
        // The marks of the nodes are left alone, as a comparison may be under way.
        Set<Node> seen = new HashSet<>();
        Queue<Node> queue = new ArrayDeque<>();
        Consumer<@Nullable Node> reach = node -> {
            if (node != null && seen.add(node)) {
                queue.add(node);
            }
        };
        roots.nodes().forEach(reach);
        for (Node node = queue.poll(); node != null; node = queue.poll()) {
            long header = heap.word(node.address());
            boolean inCopy = Header.isForwarded(header) && covers(node, Header.target(header), address);
            if (inCopy || covers(node, node.address(), address)) {
                int word = address - (inCopy ? Header.target(header) : node.address());
                return Optional.of((inCopy ? "copy of " : "") + roots.pathTo(node) + part(node, word));
            }
            for (int field = 0; field < node.pointers(); field++) {
                reach.accept(node.field(field));
            }
        }
        return Optional.empty();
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
