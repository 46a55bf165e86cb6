package org.gcref.models.program.mutate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Predicate;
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
    SPARK(2, Feature.SPARKS),
    TAKE_SPARK(2, Feature.SPARKS),
    WEAK(2, Feature.WEAK_POINTERS),
    DEREF(1, Feature.WEAK_POINTERS),
    FINALISE(1, Feature.FINALISERS),
    TAKE_FINALISED(1, Feature.FINALISERS),
    STABLE(1, Feature.STABLE_POINTERS),
    LOOK_UP(1, Feature.STABLE_POINTERS),
    FREE(1, Feature.STABLE_POINTERS),
    PINNED(1, Feature.PINNING);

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
            all.addAll(Collections.nCopies(out.has(operation.feature) ? operation.weight : 0, operation));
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
            case SPARK -> out.write("spark " + out.object(shape -> true));
            case TAKE_SPARK -> out.write(to + " = take spark");
            case WEAK -> out.write(to + " = weak " + mutable(out) + " " + out.pointer());
            case DEREF -> out.write(to + " = deref " + out.object(shape -> shape.kind == Kind.WEAK));
            case FINALISE -> out.write("finalise " + mutable(out));
            case TAKE_FINALISED -> out.write(to + " = take finalised");
            case STABLE -> out.write(dataWord(out) + " = stable " + out.object(shape -> true));
            case LOOK_UP -> out.write(to + " = lookup " + handle(out));
            case FREE -> out.write("free " + handle(out));
            case PINNED -> out.write(to + " = pinned " + out.size() + " " + out.size());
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
