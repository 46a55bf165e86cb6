package org.gcref.models.program.mutate;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.gcref.spec.Feature;

/**
 * A few branches that end in one object, each by an {@link Edge} of its own. A collector's workers can take a branch each,
 * and meet there. In a random graph one of them has mostly been everywhere before the next has any work.
 */
final class Diamond {
    private final ProgramWriter out;

    Diamond(ProgramWriter out) {
        this.out = out;
    }

    void write() {
        List<Edge> edges = Stream.generate(() -> Edge.any(out))
                .limit(2 + out.random.nextInt(2))
                .toList();
        for (int index = 0; index < edges.size(); index++) {
            edges.get(index).preparation("e" + index).forEach(out::write);
        }
        if (!out.lines.isEmpty()) {
            out.age();
        }
        String constructor = bottom();
        boolean joined = out.oneIn(2);
        int length = out.oneIn(2) ? 0 : out.random.nextInt(4);
        List<String> branches = new ArrayList<>();
        List<String> paths = new ArrayList<>();
        for (int index = 0; index < edges.size(); index++) {
            String fields = edges.get(index).write(out, "e" + index, "a", constructor);
            String branch = "p" + index;
            out.write(branch + " = e" + index);
            for (int link = 0; link < length; link++) {
                out.write(branch + " = immutable " + branch);
            }
            branches.add(branch);
            paths.add((joined ? "top." + index : branch) + ".0".repeat(length) + fields);
        }
        if (joined) {
            out.write("top = immutable " + String.join(" ", branches), "drop " + String.join(" ", branches));
        }
        update(edges, constructor.startsWith("thunk"));
        collect(out.oneOf(paths));
        // What the workers have disagreed about may show only once a single branch is left.
        out.write("drop " + out.oneOf(branches), "collect minor");
    }

    /** Writes the object that the branches share, and returns its constructor. */
    private String bottom() {
        String constructor = switch (out.random.nextInt(6)) {
            case 0 -> "mutable " + out.random.nextInt(2) + " " + (out.scale / 2 + out.random.nextLong(out.scale));
            case 1 -> out.has(Feature.PINNING) && out.oneIn(2) ? "pinned 1 0" : "mutable 1 0";
            case 2 -> "thunk : 1";
            default -> out.leaf();
        };
        out.write("a = " + constructor);
        if (constructor.contains(" 1 ") && out.oneIn(2)) {
            out.write("a.0 = " + out.leaf());
        }
        return constructor;
    }

    /** Updates the thunks on the way, makes a chain of the shared one, and lets go of all but the branches. */
    private void update(List<Edge> edges, boolean sharesAThunk) {
        for (int index = 0; index < edges.size(); index++) {
            if (edges.get(index).isThunk()) {
                out.write("update e" + index + " a");
            }
            out.write("drop e" + index);
        }
        for (int links = sharesAThunk ? out.random.nextInt(4) : 0; links > 0; links--) {
            out.write("b = " + (links > 1 || out.oneIn(2) ? "thunk : 1" : out.leaf()), "update a b");
        }
        out.write("drop a b f");
    }

    /** Where mutators run during a collection, one may write to the shared object, or to the field that leads there. */
    private void collect(String path) {
        if (!out.guarantees.concurrentCycles() || out.oneIn(2)) {
            out.write(out.oneOf("collect", "collect minor"));
            return;
        }
        out.write("thread", "collect", "end", "thread", "b = " + out.leaf());
        out.write("update " + path + " b", (path.contains(".") && out.oneIn(2) ? path : path + ".0") + " = b");
        out.write("drop b", "end");
    }
}
