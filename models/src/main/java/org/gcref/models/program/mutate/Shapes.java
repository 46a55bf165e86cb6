package org.gcref.models.program.mutate;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.checkerframework.checker.nullness.qual.NonNull;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Kind;

/**
 * A guess at what a program's variables hold at some point, so that a statement written there seldom is a mistake. It
 * reads each statement once, in the order of the text, whatever loop or thread that is in.
 */
final class Shapes {
    private static final int TRIES = 12;

    private final Map<String, Shape> variables = new TreeMap<>();

    /** The data words that have been given the handle of a stable pointer. */
    final List<String> handles = new ArrayList<>();

    /** The paths that have been hashed, and those that have been pinned. */
    final List<String> hashed = new ArrayList<>();

    final List<String> pinned = new ArrayList<>();

    /** A path, and the guess at where it leads. */
    record Pointer(String text, Shape shape) {}

    static Shapes at(Tree program, Tree.Place place) {
        Shapes shapes = new Shapes();
        for (Tree.Place earlier : program.places()) {
            if (earlier.equals(place)) {
                break;
            }
            if (earlier.index() < earlier.block().body.size()) {
                shapes.follow(earlier.statement().text);
            }
        }
        return shapes;
    }

    /** Takes a statement into account. */
    void follow(String statement) {
        List<String> words =
                Scenario.words(statement.indexOf('$') < 0 ? statement : statement.replaceAll("\\$[A-Za-z]+", "0"));
        if (words.size() >= 3 && words.get(1).equals("=")) {
            assign(words.get(0), words);
        } else if (words.size() == 3 && words.get(0).equals("update")) {
            Shape thunk = find(words.get(1));
            Shape value = find(words.get(2));
            if (thunk != null && thunk.kind == Kind.THUNK && thunk != value) {
                thunk.value = value;
            }
        } else if (words.size() == 2 && words.get(0).equals("pin")) {
            pinned.add(words.get(1));
        } else if (words.get(0).equals("drop")) {
            words.forEach(variables::remove);
        }
    }

    private void assign(String target, List<String> words) {
        if (target.contains(":")) {
            if (words.get(2).equals("stable")) {
                handles.add(target);
            } else if (words.size() == 4 && words.get(2).equals("hash")) {
                hashed.add(words.get(3));
            }
            return;
        }
        Shape value = valueOf(words);
        int dot = target.lastIndexOf('.');
        Shape holder = dot < 0 ? null : find(target.substring(0, dot));
        if (dot < 0) {
            put(variables, target, value);
        } else if (holder != null && holder.kind == Kind.MUTABLE) {
            put(holder.fields, Shape.number(target.substring(dot + 1)), value);
        }
    }

    private static <K extends @NonNull Object> void put(Map<K, Shape> map, K key, @Nullable Shape shape) {
        if (shape == null) {
            map.remove(key);
        } else {
            map.put(key, shape);
        }
    }

    private @Nullable Shape valueOf(List<String> words) {
        Shape made = Shape.madeBy(words);
        String last = words.get(words.size() - 1);
        if (words.size() > 4
                && (words.get(2).equals("ambiguous") || words.get(2).equals("cas"))) {
            return find(words.get(3));
        }
        if (made == null) {
            Shape source = find(last);
            if (words.size() == 3 || (source != null && source.kind == Kind.WEAK)) {
                return words.size() == 3 || source == null ? source : source.value;
            }
            // What comes from a queue or a table is likely to be like the rest.
            return Shape.madeBy(List.of("x", "=", "mutable", "1", "1"));
        }
        if (made.kind == Kind.WEAK) {
            made.value = find(last);
        }
        long field = 0;
        for (int word = 3; made.kind != Kind.MUTABLE && field < made.pointers; word++) {
            put(made.fields, field, find(words.get(word).replaceFirst("\\*.*", "")));
            field += Shape.copies(words.get(word));
        }
        return made;
    }

    private @Nullable Shape find(String path) {
        String[] steps = path.split("\\.", -1);
        Shape shape = resolve(variables.get(steps[0]));
        for (int step = 1; step < steps.length && shape != null; step++) {
            shape = resolve(shape.fields.get(Shape.number(steps[step])));
        }
        return shape;
    }

    private static @Nullable Shape resolve(@Nullable Shape shape) {
        Shape end = shape;
        while (end != null && end.kind == Kind.THUNK && end.value != null) {
            end = end.value;
        }
        return end;
    }

    List<String> variables() {
        return List.copyOf(variables.keySet());
    }

    /** A short path to an object that passes a test, if a few tries find one. */
    Optional<Pointer> pick(SplittableRandom random, Predicate<Shape> test) {
        List<String> names = variables();
        for (int tries = 0; tries < TRIES && !names.isEmpty(); tries++) {
            String path = names.get(random.nextInt(names.size()));
            Shape shape = find(path);
            for (int steps = 0;
                    steps < 3 && shape != null && !shape.fields.isEmpty() && random.nextInt(5) < 2;
                    steps++) {
                path += "." + List.copyOf(shape.fields.keySet()).get(random.nextInt(shape.fields.size()));
                shape = find(path);
            }
            if (shape != null && test.test(shape)) {
                return Optional.of(new Pointer(path, shape));
            }
        }
        return Optional.empty();
    }
}
