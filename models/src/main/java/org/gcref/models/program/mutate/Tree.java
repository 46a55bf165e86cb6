package org.gcref.models.program.mutate;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gcref.models.program.scenario.Scenario;

/** A statement or a block of a program that is being edited. The whole program is a block without a head. */
final class Tree {
    private static final Pattern ALLOWANCE = Pattern.compile("^(allow|expect) out-of-memory |^allow losing ");
    private static final Pattern COMPARISON = Pattern.compile("(?:expect|await) (\\S+) [!=]= (\\S+)");
    private static final Pattern DROPPED = Pattern.compile("(heap|expect|await|allow mistakes)( [^=].*)?");

    String text;

    /** Which of the lines that were read it came from; -1 if it is new. */
    int line = -1;

    final List<Tree> body = new ArrayList<>();
    private final boolean isBlock;

    /** A place between two statements of a block, or at one of its ends. */
    record Place(Tree block, int index, boolean inThread) {
        Tree statement() {
            return block.body.get(index);
        }
    }

    private Tree(String text, boolean isBlock) {
        this.text = text;
        this.isBlock = isBlock;
    }

    static Tree block(String head, List<Tree> body) {
        Tree block = new Tree(head, true);
        block.body.addAll(body);
        return block;
    }

    /** Reads lines, leaving out what an edit would make untrue: the heap's size, and what is expected or awaited. */
    static Tree of(List<String> lines) {
        Tree root = new Tree("", true);
        Deque<Tree> open = new ArrayDeque<>(List.of(root));
        for (int line = 0; line < lines.size(); line++) {
            List<String> words = Scenario.words(lines.get(line));
            int change = Scenario.depthChange(words);
            String text = lenient(String.join(" ", words));
            if (change < 0) {
                open.pop();
            } else if (!text.isEmpty()) {
                Tree tree = new Tree(text, change > 0);
                tree.line = line;
                open.element().body.add(tree);
                if (change > 0) {
                    open.push(tree);
                }
            }
        }
        return root;
    }

    private static String lenient(String line) {
        if (!line.startsWith("allow")
                && !line.startsWith("expect")
                && !line.startsWith("heap")
                && !line.startsWith("await")) {
            return line;
        }
        Matcher comparison = COMPARISON.matcher(line);
        String plain = comparison.matches()
                ? comparison.replaceAll("compare $1 $2")
                : ALLOWANCE.matcher(line).replaceFirst("");
        return DROPPED.matcher(plain).matches() ? "" : plain;
    }

    boolean isBlock() {
        return isBlock;
    }

    boolean isThread() {
        return isBlock && text.equalsIgnoreCase("thread");
    }

    boolean hasThread() {
        return isThread() || body.stream().anyMatch(Tree::hasThread);
    }

    Tree copy() {
        Tree copy = new Tree(text, isBlock);
        body.forEach(child -> copy.body.add(child.copy()));
        return copy;
    }

    /** The lines of its body. A block with nothing in it is left out, unless it is a thread. */
    List<String> lines() {
        List<String> lines = new ArrayList<>();
        print(lines, "");
        return lines;
    }

    private void print(List<String> lines, String indent) {
        for (Tree child : body) {
            if (!child.isBlock) {
                lines.add(indent + child.text);
            } else if (!child.body.isEmpty() || child.isThread()) {
                lines.add(indent + child.text);
                child.print(lines, indent + "  ");
                lines.add(indent + "end");
            }
        }
    }

    /** Every place in it, in the order of the text. */
    List<Place> places() {
        List<Place> places = new ArrayList<>();
        addPlaces(places, false);
        return places;
    }

    private void addPlaces(List<Place> places, boolean inThread) {
        for (int index = 0; index <= body.size(); index++) {
            places.add(new Place(this, index, inThread));
            if (index < body.size() && body.get(index).isBlock) {
                body.get(index).addPlaces(places, inThread || body.get(index).isThread());
            }
        }
    }

    /** The places that a statement or a block follows. */
    List<Place> statements() {
        return places().stream()
                .filter(place -> place.index < place.block.body.size())
                .toList();
    }
}
