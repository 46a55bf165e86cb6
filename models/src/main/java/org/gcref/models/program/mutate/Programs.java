package org.gcref.models.program.mutate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Guarantees;

/** Writes new programs. Each is the body of a scenario, without its heap line and its {@code allow mistakes}. */
public final class Programs {
    /** The line of a scenario at which its body begins. */
    public static final int FIRST_LINE = 3;

    /** The largest size or count in a race, which has to be quick under the explorer. */
    static final long RACE_SCALE = 12;

    private final SplittableRandom random;
    private final Guarantees guarantees;
    private final Boundaries boundaries;

    public Programs(SplittableRandom random, Guarantees guarantees, Boundaries boundaries) {
        this.random = random;
        this.guarantees = guarantees;
        this.boundaries = boundaries;
    }

    /** Any scenario's lines as such a body. */
    public static List<String> bodyOf(List<String> lines) {
        return Tree.of(lines).lines();
    }

    /** A body as a whole scenario. */
    public static Scenario scenario(String name, int heapWords, List<String> body) {
        List<String> lines = new ArrayList<>(List.of("heap " + heapWords, "allow mistakes"));
        lines.addAll(body);
        return Scenario.parse(name, lines);
    }

    ProgramWriter writer(Shapes shapes, long scale) {
        return new ProgramWriter(random, guarantees, boundaries, shapes, scale);
    }

    /** A program with so many of something, which then meet a minor and a full collection. */
    public List<String> scaled(Dimension dimension, long count) {
        ProgramWriter out = writer(new Shapes(), RACE_SCALE);
        // Garbage below it, so that it has to move.
        out.write("a = mutable 0 1", "drop a");
        out.leaveGapsBelow();
        dimension.write(out, count);
        if (count < dimension.most || dimension.cost > Dimension.HEAP_WORDS.cost) {
            out.write("collect minor");
        }
        out.write("collect");
        return bodyOf(out.lines);
    }

    /** Steps and fragments one after another, with no size or count above {@code scale}. */
    public List<String> sequential(long scale) {
        ProgramWriter out = writer(new Shapes(), scale);
        if (out.oneIn(3)) {
            out.leaveGapsBelow();
        }
        List<Operation> kinds = out.oneIn(3) ? Operation.all(out) : Operation.swarm(out, 3 + random.nextInt(8));
        for (int length = 4 + random.nextInt(20); length > 0; length--) {
            if (out.oneIn(7)) {
                fragment(out, false);
            } else if (out.oneIn(8)) {
                out.collect();
            } else {
                out.oneOf(kinds).write(out);
            }
        }
        out.write("collect minor", "collect");
        return bodyOf(out.lines);
    }

    /** A {@link Tangle}. */
    public List<String> tangle() {
        return small(out -> {
            new Tangle(out).write();
            out.write("collect");
        });
    }

    /** A {@link Diamond}. */
    public List<String> diamond() {
        return small(out -> new Diamond(out).write());
    }

    /** A program that does some {@link Hiding}. */
    public List<String> hiding() {
        return small(out -> new Hiding(out).write());
    }

    /** A {@link Publication}. */
    public List<String> publication() {
        return small(out -> new Publication(out).write());
    }

    private List<String> small(Consumer<ProgramWriter> writer) {
        ProgramWriter out = writer(new Shapes(), RACE_SCALE);
        writer.accept(out);
        return bodyOf(out.lines);
    }

    /** Writes one of the dimensions, at a size that the writer's scale allows. */
    static void fragment(ProgramWriter out, boolean inThread) {
        Dimension dimension = out.oneOf(Dimension.of(out.guarantees));
        long most = (long) Math.min((double) out.scale * out.scale, Math.max(3, out.scale / dimension.cost));
        int first = out.lines.size();
        dimension.write(
                out,
                out.boundaries.any(
                        out.random,
                        Math.min(dimension.most, out.scale > RACE_SCALE ? most : Math.min(most, 3 * RACE_SCALE))));
        if (inThread && out.lines.subList(first, out.lines.size()).contains("thread")) {
            out.lines.subList(first, out.lines.size()).clear();
        }
    }

    /** A short program in which two to four threads do a few kinds of thing to the same few objects. */
    public List<String> race() {
        ProgramWriter out = writer(new Shapes(), RACE_SCALE);
        List<Operation> kinds = Operation.swarm(out, 1 + random.nextInt(4));
        out.write("a = mutable 2 2", "b = " + out.oneOf("thunk a : 1", "mutable 1 1", "immutable a : 1"), "a.0 = b");
        for (int length = random.nextInt(8); length > 0; length--) {
            if (out.oneIn(6)) {
                fragment(out, false);
            } else {
                out.oneOf(out.oneIn(2) ? kinds : Operation.all(out)).write(out);
            }
        }
        threads(out, kinds);
        for (int length = random.nextInt(3); length > 0; length--) {
            out.oneOf(kinds).write(out);
        }
        if (!out.oneIn(4)) {
            out.collect();
        }
        return bodyOf(out.lines);
    }

    /**
     * Rounds of three to five threads that each do one of two short things. Many threads in the same code meet in many
     * ways in one run, and each round trips over what the last has damaged.
     */
    public List<String> crowd() {
        ProgramWriter out = writer(new Shapes(), RACE_SCALE);
        List<Operation> kinds = Operation.swarm(out, 1 + random.nextInt(2));
        if (!out.oneIn(4)) {
            out.write("a = mutable 2 2", "b = " + out.oneOf("thunk a : 1", "mutable 1 1"), "a.0 = b");
        }
        out.write("repeat " + (1 + random.nextInt(4)));
        for (int length = random.nextInt(4); length > 0; length--) {
            out.oneOf(out.oneIn(3) ? Operation.all(out) : kinds).write(out);
        }
        List<List<String>> bodies = List.of(thread(out, kinds, 2), thread(out, kinds, 2));
        for (int count = 1 + random.nextInt(3); count > 0; count--) {
            out.lines.addAll(out.oneOf(bodies));
        }
        // A cycle meets them too, and the next round meets what it has left to be done lazily.
        if (guarantees.concurrentCycles() && out.oneIn(2)) {
            out.write("thread", "collect", "end");
        }
        out.write("end");
        if (out.oneIn(2)) {
            out.collect();
        }
        return bodyOf(out.lines);
    }

    /** Threads that each do the same to an old object of their own, and so meet only in what the collector shares. */
    public List<String> fanOut() {
        ProgramWriter out = writer(new Shapes(), RACE_SCALE);
        int threads = 2 + random.nextInt(3);
        int objects = threads + random.nextInt(4);
        out.write(
                "unroll " + objects + " as i", "r$i = " + out.oneOf("mutable 1 1", "mutable 1 1", "thunk : 1"), "end");
        out.age();
        out.write("b = " + out.leaf());
        // The main thread does it first to the rest, so that a table may be about to grow or to overflow.
        String[] step = {out.oneIn(2) ? "drop c" : "b = " + out.leaf(), "r$i.0 = b", "update r$i b"};
        for (int object = threads; object < objects; object++) {
            String name = "r" + object;
            out.write(Stream.of(step).map(line -> line.replace("r$i", name)).toArray(String[]::new));
        }
        out.write("unroll " + threads + " as i", "thread");
        out.write(step);
        if (out.oneIn(3)) {
            out.oneOf(Operation.all(out)).write(out);
        }
        out.write("end", "end", "drop b", "collect minor");
        return bodyOf(out.lines);
    }

    /** A run of thread blocks. Some are twins, so that they meet in the same code. */
    static void threads(ProgramWriter out, List<Operation> kinds) {
        List<String> last = List.of();
        for (int count = out.oneIn(2) ? 2 : out.oneIn(6) ? 4 : 3; count > 0; count--) {
            if (!last.isEmpty() && out.oneIn(3)) {
                out.lines.addAll(last);
            } else {
                last = thread(out, kinds, 4);
            }
        }
    }

    /** Writes a thread of up to so many steps, which may loop, and returns its lines. */
    private static List<String> thread(ProgramWriter out, List<Operation> kinds, int most) {
        int first = out.lines.size();
        boolean loops = out.oneIn(4);
        out.write("thread");
        if (loops) {
            out.write("repeat " + (2 + out.random.nextInt(5)));
        }
        for (int length = 1 + out.random.nextInt(most); length > 0; length--) {
            (out.oneIn(8) ? Operation.COLLECT : out.oneOf(kinds)).write(out);
            // Others may act for a thread while it is idle, and it has to wait for them when it comes back.
            if (out.oneIn(8)) {
                Operation.IDLE.write(out);
            }
        }
        out.lines.addAll(Collections.nCopies(loops ? 2 : 1, "end"));
        return List.copyOf(out.lines.subList(first, out.lines.size()));
    }
}
