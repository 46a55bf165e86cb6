package org.gcref.models.program.mutate;

import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.gcref.models.program.scenario.Numerals;
import org.gcref.spec.Guarantees;

/** Edits the body of a program, as a tree. The result need not parse: a loop's counter may have left its loop. */
public final class ProgramMutator {
    private static final Pattern VARIABLE = Pattern.compile("(?<![\\w$])[a-f](?![\\w$-])");

    private final SplittableRandom random;
    private final Programs programs;
    private final Boundaries boundaries;
    private final long scale;
    private final Tree program;
    private final Set<Tree> hot = new HashSet<>();

    /** A mutator that writes no size or count above {@code scale}, unless it is near one that is there. */
    public ProgramMutator(
            SplittableRandom random, Guarantees guarantees, Boundaries boundaries, long scale, List<String> body) {
        this.random = random;
        this.boundaries = boundaries;
        this.scale = scale;
        programs = new Programs(random, guarantees, boundaries);
        program = Tree.of(body);
    }

    /** Has half of the edits fall at or just before some lines. */
    public void aimAt(BitSet lines) {
        program.statements().stream()
                .map(Tree.Place::statement)
                .filter(tree -> lines.get(tree.line))
                .forEach(hot::add);
    }

    /** The place of a statement that is aimed at. */
    private Optional<Tree.Place> hotPlace() {
        List<Tree.Place> places = program.statements().stream()
                .filter(place -> hot.contains(place.statement()))
                .toList();
        return places.isEmpty() ? Optional.empty() : Optional.of(oneOf(places));
    }

    private Tree.Place anyStatement(List<Tree.Place> statements) {
        return hotPlace()
                .filter(place -> random.nextBoolean())
                .map(place -> new Tree.Place(
                        place.block(),
                        Math.max(0, place.index() - random.nextInt(1 << random.nextInt(3))),
                        place.inThread()))
                .orElseGet(() -> oneOf(statements));
    }

    /** Fills much of a heap with live objects, or all of it. */
    public void fill(int heapWords) {
        int size = 2 + heapWords / (4 << random.nextInt(4));
        long count = 1 + (long) (random.nextDouble(0.15, 1) * heapWords / size);
        put(anyPlace(), Tree.of(List.of("repeat " + count, "fill = immutable fill : 0*" + (size - 2), "end")).body);
    }

    /** Ends the program with ever smaller requests, from the whole share down. One is likely to need every gap closed. */
    public void probe(long shareWords) {
        for (double part = 1; part > 0.1; part *= random.nextDouble(0.6, 0.9)) {
            program.body.addAll(Tree.of(List.of("probe = mutable 0 " + (long) (part * shareWords), "drop probe")).body);
        }
    }

    /** Has several threads at once do what leads to the lines that are aimed at. Returns whether there are any. */
    public boolean raceOnHotLines() {
        Optional<Tree.Place> found = hotPlace();
        if (found.isEmpty()) {
            return false;
        }
        Tree.Place place = found.get();
        Tree statement = place.statement();
        if (!place.inThread()) {
            List<Tree> range =
                    place.block().body.subList(Math.max(0, place.index() - random.nextInt(5)), place.index() + 1);
            if (range.stream().anyMatch(Tree::hasThread)) {
                return false;
            }
            Tree block = Tree.block("thread", range);
            range.clear();
            range.add(block);
        }
        program.statements().stream()
                .filter(thread -> thread.statement().isThread()
                        && thread.statement().statements().stream()
                                .anyMatch(inner -> inner.statement().equals(statement)))
                .findFirst()
                .ifPresent(this::crowd);
        return true;
    }

    public List<String> body() {
        return program.lines();
    }

    /** Makes one edit, which may take part of another program. */
    public void mutate(List<String> donor) {
        List<Tree.Place> statements = program.statements();
        int kind = statements.isEmpty() ? 0 : random.nextInt(24);
        switch (kind) {
            case 0, 1, 2, 3, 4 ->
                insert(anyPlace(), out -> out.oneOf(Operation.all(out)).write(out));
            case 5 -> insert(anyPlace(), ProgramWriter::collect);
            case 6 -> {
                Tree.Place place = anyPlace();
                insert(place, out -> Programs.fragment(out, place.inThread()));
            }
            case 7, 8 -> splice(Tree.of(donor));
            case 9, 10, 11 -> range(oneOf(statements)).clear();
            case 12 -> {
                Tree.Place place = anyStatement(statements);
                place.block().body.remove(place.index());
                insert(place, out -> out.oneOf(Operation.all(out)).write(out));
            }
            case 13 -> put(anyPlace(), copies(range(anyStatement(statements))));
            case 14 -> {
                Tree.Place place = anyStatement(statements);
                Tree moved = place.block().body.remove(place.index());
                put(anyPlace(), List.of(moved));
            }
            case 15, 16 -> reword(anyStatement(statements).statement());
            case 17, 18, 19, 20 -> renumber(anyStatement(statements).statement());
            case 21 -> wrap(anyStatement(statements), "repeat " + (2 + boundaries.any(random, scale)));
            case 22 -> unwrapOrRepeat(anyStatement(statements));
            default -> addThread();
        }
    }

    /** Has one more thread do what one does, or something new; or has threads do what the program did alone. */
    public void addThread() {
        List<Tree.Place> statements = program.statements();
        List<Tree.Place> threads = statements.stream()
                .filter(place -> place.statement().isThread())
                .toList();
        if (!threads.isEmpty() && random.nextInt(4) == 0) {
            crowd(oneOf(threads));
        } else if (!threads.isEmpty() && random.nextInt(4) != 0) {
            Tree.Place place = oneOf(threads);
            Tree twin = random.nextBoolean() ? twin(place.statement()) : Tree.block("thread", List.of());
            place.block().body.add(place.index() + random.nextInt(2), twin);
            if (twin.body.isEmpty()) {
                insert(
                        new Tree.Place(twin, 0, true),
                        out -> out.oneOf(Operation.all(out)).write(out));
            }
        } else if (!statements.isEmpty() && random.nextBoolean()) {
            Tree.Place place = oneOf(statements);
            if (!place.inThread() && wrap(place, "thread")) {
                Tree other = random.nextBoolean()
                        ? place.statement().copy()
                        : Tree.of(List.of("thread", "collect", "end")).body.get(0);
                place.block().body.add(place.index(), other);
            }
        } else {
            insert(anyPlace(), out -> Programs.threads(out, Operation.swarm(out, 1 + random.nextInt(3))));
        }
    }

    /** A copy of a thread, which half the time works on another object. */
    private Tree twin(Tree thread) {
        Tree twin = thread.copy();

        String to = String.valueOf((char) ('a' + random.nextInt(6)));
        List<MatchResult> used =
                VARIABLE.matcher(String.join(" ", twin.lines())).results().toList();
        if (!used.isEmpty() && random.nextBoolean()) {
            String old = oneOf(used).group();
            twin.statements()
                    .forEach(place -> place.statement().text = VARIABLE.matcher(place.statement().text)
                            .replaceAll(name -> name.group().equals(old) ? to : name.group()));
        }
        return twin;
    }

    /** Gives a thread twins, and mostly has all that run beside it do so a few times. */
    private void crowd(Tree.Place thread) {
        List<Tree> body = thread.block().body;
        for (int twins = 1 + random.nextInt(2); twins > 0; twins--) {
            body.add(thread.index() + 1, twin(thread.statement()));
        }
        int from = thread.index();
        int to = thread.index();
        while (from > 0 && (body.get(from - 1).isThread() || random.nextInt(3) == 0)) {
            from--;
        }
        while (to < body.size() && body.get(to).isThread()) {
            to++;
        }
        if (random.nextInt(3) == 0) {
            return;
        }
        Tree rounds = Tree.block("repeat " + (2 + random.nextInt(3)), body.subList(from, to));
        body.subList(from, to).clear();
        body.add(from, rounds);
    }

    /** Moves a number to another value, wherever it and those that belong to it stand. */
    public void move(long from, long to) {
        program.statements().forEach(place -> place.statement().text = Numerals.move(place.statement().text, from, to));
    }

    private <T> T oneOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private Tree.Place anyPlace() {
        List<Tree.Place> places = program.places();
        if (!hot.isEmpty() && places.size() > 1 && random.nextBoolean()) {
            return anyStatement(program.statements());
        }
        Tree.Place place = oneOf(places);
        // What threads do is little of the text, and much of the interest.
        return place.inThread() ? place : oneOf(places);
    }

    /** A few statements from a place on, as a view of their block. */
    private List<Tree> range(Tree.Place place) {
        List<Tree> body = place.block().body;
        int count = 1 + random.nextInt(1 << random.nextInt(4));
        return body.subList(place.index(), Math.min(body.size(), place.index() + count));
    }

    private static List<Tree> copies(List<Tree> trees) {
        return trees.stream().map(Tree::copy).toList();
    }

    private void insert(Tree.Place place, Consumer<ProgramWriter> writer) {
        ProgramWriter out = programs.writer(Shapes.at(program, place), scale);
        writer.accept(out);
        put(place, Tree.of(out.lines).body);
    }

    private static void put(Tree.Place place, List<Tree> trees) {
        if (!place.inThread() || trees.stream().noneMatch(Tree::hasThread)) {
            place.block().body.addAll(place.index(), trees);
        }
    }

    /** Takes a few of a donor's statements, or all of its end in place of this program's, or all of it. */
    private void splice(Tree donor) {
        if (donor.body.isEmpty()) {
            return;
        }
        int cut = random.nextInt(program.body.size() + 1);
        switch (random.nextInt(4)) {
            case 0 -> {
                program.body.subList(cut, program.body.size()).clear();
                program.body.addAll(donor.body.subList(random.nextInt(donor.body.size()), donor.body.size()));
            }
            case 1 -> program.body.addAll(random.nextBoolean() ? 0 : cut, donor.body);
            default -> put(anyPlace(), copies(range(oneOf(donor.statements()))));
        }
    }

    /** Changes a kind of object or of collection, or else a variable. */
    private void reword(Tree statement) {
        String text = statement.text;
        List<MatchResult> variables = VARIABLE.matcher(text).results().toList();
        if (text.startsWith("collect")) {
            statement.text = text.equals("collect") ? "collect minor" : "collect";
        } else if (random.nextBoolean() && (text.contains("= thunk") || text.contains("= immutable"))) {
            statement.text = text.contains("= thunk")
                    ? text.replace("= thunk", "= immutable")
                    : text.replace("= immutable", "= thunk");
        } else if (!variables.isEmpty()) {
            MatchResult old = oneOf(variables);
            statement.text =
                    text.substring(0, old.start()) + (char) ('a' + random.nextInt(6)) + text.substring(old.end());
        }
    }

    private void renumber(Tree statement) {
        List<Long> numbers = Numerals.in(statement.text);
        if (numbers.isEmpty()) {
            reword(statement);
            return;
        }
        int index = random.nextInt(numbers.size());
        long old = numbers.get(index);
        long value = switch (random.nextInt(6)) {
            case 0, 1 ->
                Math.max(0, old + (random.nextBoolean() ? 1 : -1) * (1L + random.nextInt(1 << random.nextInt(3))));
            case 2 -> random.nextBoolean() ? old / 2 : 2 * old + 1;
            default -> boundaries.any(random, Math.max(scale, 2 * old));
        };
        if (Numerals.isTied(old) && random.nextInt(4) != 0) {
            move(old, value);
        } else {
            statement.text = Numerals.replace(statement.text, index, value);
        }
    }

    private boolean wrap(Tree.Place place, String head) {
        List<Tree> range = range(place);
        Tree block = Tree.block(head, range);
        if (block.isThread() && range.stream().anyMatch(Tree::hasThread)) {
            return false;
        }
        range.clear();
        range.add(block);
        return true;
    }

    private void unwrapOrRepeat(Tree.Place place) {
        Tree statement = place.statement();
        if (statement.isBlock()) {
            place.block().body.remove(place.index());
            place.block().body.addAll(place.index(), statement.body);
        } else {
            // The second time round, everything meets what the first has left.
            List<Tree> all = List.copyOf(program.body);
            program.body.clear();
            program.body.add(Tree.block("repeat " + (2 + random.nextInt(2)), all));
        }
    }
}
