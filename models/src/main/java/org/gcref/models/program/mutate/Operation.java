package org.gcref.models.program.mutate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.spec.Feature;
import org.gcref.spec.Kind;

/** The kinds of step that a program is made of. Each writes a statement or a few. */
enum Operation {
    MUTABLE(3),
    CONSTRUCT(3),
    STORE(3),
    STORE_NEW(4),
    MOVE(2),
    LOAD(3),
    STORE_DATA(1),
    LOAD_DATA(2),
    UPDATE(2),
    UPDATE_TO_NEW(2),
    DROP(2),
    COMPARE(1),
    CHURN(1),
    COLLECT(4),
    IDLE(1),
    SPARK(2, Feature.SPARKS),
    TAKE_SPARK(2, Feature.SPARKS),
    WEAK(2, Feature.WEAK_POINTERS),
    DEREF(1, Feature.WEAK_POINTERS),
    FINALISE(1, Feature.FINALISERS),
    TAKE_FINALISED(1, Feature.FINALISERS),
    STABLE(1, Feature.STABLE_POINTERS),
    LOOK_UP(1, Feature.STABLE_POINTERS),
    FREE(1, Feature.STABLE_POINTERS),
    PINNED(1, Feature.PINNING),
    COPY(2, Feature.BULK_COPY),
    SWAP(2, Feature.COMPARE_AND_SWAP),
    HASH(1, Feature.IDENTITY_HASHES),
    PIN(1, Feature.PIN_AND_UNPIN),
    UNPIN(1, Feature.PIN_AND_UNPIN),
    AMBIGUOUS(1, Feature.AMBIGUOUS_ROOTS),
    NOISE(1, Feature.AMBIGUOUS_ROOTS),
    STEP(2, Feature.INCREMENTS),
    SOFT(1, Feature.SOFT_REFERENCES),
    PHANTOM(1, Feature.PHANTOM_REFERENCES);

    private final int weight;
    private final @Nullable Feature feature;

    Operation(int weight) {
        this(weight, null);
    }

    Operation(int weight, @Nullable Feature feature) {
        this.weight = weight;
        this.feature = feature;
    }

    /** Those that a collector supports, each as often as it should be drawn. */
    static List<Operation> all(ProgramWriter out) {
        List<Operation> all = new ArrayList<>();
        for (Operation operation : values()) {
            all.addAll(out.weighted(operation, operation.weight, operation.feature));
        }
        return all;
    }

    /** A few of them, which then meet each other far more often than all would: Groce's swarm testing. */
    static List<Operation> swarm(ProgramWriter out, int kinds) {
        List<Operation> all = all(out);
        List<Operation> some = new ArrayList<>();
        for (int count = 0; count < kinds; count++) {
            Operation chosen = out.oneOf(all);
            some.add(chosen);
            all.stream()
                    .distinct()
                    .filter(other -> chosen.feature != null && other.feature == chosen.feature)
                    .forEach(some::add);
        }
        return some;
    }

    void write(ProgramWriter out) {
        String to = out.variable();
        switch (this) {
            case MUTABLE -> out.write(to + " = mutable " + (out.oneIn(4) ? 0 : 1 + out.size()) + " " + out.size());
            case CONSTRUCT -> out.write(to + " = " + constructor(out));
            case STORE -> out.write(field(out) + " = " + out.pointer());
            case STORE_NEW -> withNew(out, field(out), (field, made) -> field + " = " + made);
            case MOVE -> {
                String from = field(out);
                String onto = field(out);
                String held = out.variableBesides(from, onto);
                out.write(held + " = " + from, from + " = null", onto + " = " + held, "drop " + held);
            }
            case LOAD -> out.write(to + " = " + word(out, ".", shape -> shape.pointers > 0));
            case STORE_DATA -> out.write(dataWord(out) + " = " + out.datum());
            case LOAD_DATA ->
                out.write(
                        out.oneIn(2)
                                ? dataWord(out) + " = " + word(out, ":", shape -> shape.dataWords > 0)
                                : "compare " + word(out, ":", shape -> shape.dataWords > 0) + " 0");
            case UPDATE -> out.write("update " + thunk(out) + " " + out.object(shape -> true));
            case UPDATE_TO_NEW -> withNew(out, thunk(out), (thunk, made) -> "update " + thunk + " " + made);
            case DROP ->
                out.write(
                        out.oneIn(3)
                                ? to + " = " + out.pointer()
                                : "drop " + out.object(shape -> true).split("\\.", -1)[0]);
            case COMPARE ->
                out.write("compare " + out.object(shape -> shape.kind != Kind.IMMUTABLE) + " " + out.pointer());
            case CHURN ->
                out.write(
                        "repeat " + (2 + out.boundaries.any(out.random, out.scale)),
                        to + " = mutable 0 " + out.size(),
                        "end");
            case COLLECT -> out.collect();
            case IDLE -> out.write("idle");
            case SPARK -> handOver(out, "spark");
            case TAKE_SPARK -> fetch(out, to, "take spark");
            case WEAK ->
                handOver(
                        out,
                        to + " = weak " + (out.has(Feature.THUNK_KEYS) && out.oneIn(4) ? thunk(out) : mutable(out)));
            case DEREF -> fetch(out, to, "deref " + out.object(shape -> shape.kind == Kind.WEAK));
            case FINALISE -> out.write("finalise " + mutable(out));
            case TAKE_FINALISED -> fetch(out, to, "take finalised");
            case STABLE -> handOver(out, dataWord(out) + " = stable");
            case LOOK_UP -> fetch(out, to, "lookup " + handle(out));
            case FREE -> out.write("free " + handle(out));
            case PINNED -> out.write(to + " = pinned " + out.size() + " " + out.size());
            case COPY -> copy(out);
            case SWAP -> {
                String field = field(out);
                String expected = out.oneIn(2) ? field : out.oneIn(2) ? "null" : mutable(out);
                if (out.oneIn(2)) {
                    withNew(out, field, (path, made) -> made + " = cas " + path + " " + expected + " " + made);
                } else {
                    out.write(to + " = cas " + field + " " + expected + " " + out.pointer());
                }
            }
            // One hash tells nothing, so it is mostly that of an object which has had one.
            case HASH -> out.write(dataWord(out) + " = hash " + again(out, out.shapes.hashed, () -> mutable(out)));
            case PIN -> out.write("pin " + out.object(shape -> shape.kind != Kind.THUNK));
            case UNPIN -> out.write("unpin " + again(out, out.shapes.pinned, () -> mutable(out)));
            case AMBIGUOUS ->
                out.shapes
                        .pick(out.random, shape -> true)
                        .ifPresent(found -> out.write(
                                (out.oneIn(2) ? to : found.text().split("\\.", -1)[0]) + " = ambiguous " + found.text()
                                        + " " + out.index(found.shape().words())));
            case NOISE -> out.write("noise " + (out.oneIn(2) ? out.datum() : out.boundaries.any(out.random, 1 << 12)));
            case STEP -> out.steps();
            case SOFT -> {
                handOver(out, to + " = soft");
                if (out.oneIn(3)) {
                    out.exhaust();
                }
            }
            case PHANTOM -> out.write(to + " = phantom " + out.object(shape -> true));
        }
    }

    /** Allocates an object, puts it at a path, and mostly leaves that with the only pointer. */
    private static void withNew(ProgramWriter out, String path, BiFunction<String, String, String> put) {
        String made = out.variableBesides(path);
        out.write(made + " = " + (out.oneIn(2) ? out.leaf() : constructor(out)), put.apply(path, made));
        if (!out.oneIn(3)) {
            out.write("drop " + made);
        }
    }

    /** Ends a statement that gives a table a pointer. Half the time only the table has it, so no slot leads a marker there. */
    private static void handOver(ProgramWriter out, String statement) {
        if (out.oneIn(2)) {
            out.write(statement + " " + out.pointer());
        } else {
            out.write("held = mutable 1 1", statement + " held", "drop held");
        }
    }

    /** Takes a pointer from a table, and half the time writes through it while a marker may be following the same one. */
    private static void fetch(ProgramWriter out, String to, String source) {
        out.write(to + " = " + source);
        if (out.oneIn(2)) {
            out.write(to + ".0 = " + out.leaf());
        }
    }

    private static String again(ProgramWriter out, List<String> earlier, Supplier<String> other) {
        return earlier.isEmpty() || out.oneIn(4) ? other.get() : out.oneOf(earlier);
    }

    /** A range that fits both objects, which half the time are one. */
    private static void copy(ProgramWriter out) {
        Predicate<Shape> array = shape -> shape.kind == Kind.MUTABLE && shape.pointers > 1;
        require(out, array, "mutable " + (2 + out.size()) + " 0");
        out.shapes.pick(out.random, array).ifPresent(target -> {
            Shapes.Pointer source = out.oneIn(2)
                    ? target
                    : out.shapes
                            .pick(out.random, shape -> shape.kind != Kind.THUNK && shape.pointers > 0)
                            .orElse(target);
            long room = Math.min(source.shape().pointers, target.shape().pointers);
            long count = 1 + out.index(source.equals(target) ? room - 1 : room);
            out.write("copy " + count + " from " + source.text() + "." + out.index(source.shape().pointers - count + 1)
                    + " to " + target.text() + "." + out.index(target.shape().pointers - count + 1));
            if (out.oneIn(2)) {
                out.write(
                        source.equals(target) || out.oneIn(2)
                                ? source.text() + "." + out.index(source.shape().pointers) + " = null"
                                : "drop " + source.text().split("\\.", -1)[0]);
            }
        });
    }

    private static String constructor(ProgramWriter out) {
        StringBuilder text = new StringBuilder(out.oneIn(3) ? "thunk" : "immutable");
        for (int field = out.random.nextInt(4); field > 0; field--) {
            text.append(' ').append(out.pointer()).append(copies(out));
        }
        return text + (out.oneIn(2) ? "" : " : " + out.datum() + copies(out));
    }

    private static String copies(ProgramWriter out) {
        return out.oneIn(8) ? "*" + (2 + out.boundaries.any(out.random, out.scale)) : "";
    }

    /** A field or a data word of an object that passes a test. */
    private static String word(ProgramWriter out, String sign, Predicate<Shape> test) {
        return out.shapes
                .pick(out.random, test)
                .map(found -> found.text()
                        + sign
                        + out.index(sign.equals(".") ? found.shape().pointers : found.shape().dataWords))
                .orElseGet(() -> out.variable() + sign + 0);
    }

    /** Makes an object that passes a test, if there is none. */
    private static void require(ProgramWriter out, Predicate<Shape> test, String constructor) {
        if (out.shapes.pick(out.random, test).isEmpty()) {
            out.write(out.variable() + " = " + constructor);
        }
    }

    private static String field(ProgramWriter out) {
        Predicate<Shape> test = shape -> shape.kind == Kind.MUTABLE && shape.pointers > 0;
        require(out, test, "mutable 2 1");
        return word(out, ".", test);
    }

    private static String dataWord(ProgramWriter out) {
        Predicate<Shape> test = shape -> shape.kind == Kind.MUTABLE && shape.dataWords > 0;
        require(out, test, "mutable 1 2");
        return word(out, ":", test);
    }

    private static String mutable(ProgramWriter out) {
        require(out, shape -> shape.kind == Kind.MUTABLE, "mutable 1 1");
        return out.object(shape -> shape.kind == Kind.MUTABLE);
    }

    private static String thunk(ProgramWriter out) {
        // One that seems updated may be so only in another thread.
        if (out.oneIn(4)) {
            return out.object(shape -> true);
        }
        require(out, shape -> shape.kind == Kind.THUNK, "thunk " + out.pointer() + " : 1");
        return out.object(shape -> shape.kind == Kind.THUNK);
    }

    private static String handle(ProgramWriter out) {
        return out.shapes.handles.isEmpty() ? Long.toString(out.size()) : out.oneOf(out.shapes.handles);
    }
}
