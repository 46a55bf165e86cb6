package org.gcref.models.program.generate;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Feature;
import org.gcref.spec.Guarantees;

/**
 * Makes a short program in which a few threads do everything to the same few objects. It is small enough for the
 * explorer, and expects nothing: the judges alone say what is right.
 *
 * <p>Every object that it looks into is a <em>card</em>, with a data word and a pointer to a card. So every statement
 * is legal whatever the others have done, and an allocation that fails only leaves an older card in its variable.
 */
public final class RaceGenerator {
    /** The live words that a race needs before anything may fail. */
    public static final int WORDS = 32;

    private static final String MAY_FAIL = "allow out-of-memory ";

    private final SplittableRandom random;
    private final Guarantees guarantees;
    private final int heapWords;
    private final List<String> lines = new ArrayList<>();

    /** The kinds of step that this program has. A few at a time meet each other far more often than all would. */
    private final List<Runnable> steps = new ArrayList<>();

    private String indent = "";

    private RaceGenerator(SplittableRandom random, Guarantees guarantees, int heapWords) {
        this.random = random;
        this.guarantees = guarantees;
        this.heapWords = heapWords;
    }

    /** A program for a heap whose share has at least {@link #WORDS}. */
    public static Scenario generate(long seed, Guarantees guarantees, int heapWords) {
        RaceGenerator generator = new RaceGenerator(new SplittableRandom(seed), guarantees, heapWords);
        generator.writeProgram();
        return Scenario.parse("race " + seed, generator.lines).plannedFor(guarantees);
    }

    private void writeProgram() {
        write("heap " + heapWords, "drop a b seen", "key = mutable 1 1", "key.0 = key", "board = mutable 3 2");
        write("a = key", "b = key", "board.0 = key", "board.1 = key");
        chooseSteps();
        if (has(Feature.WEAK_POINTERS) && has(Feature.FINALISERS) && oneIn(3)) {
            tangle();
        }
        writeSteps(random.nextInt(12));
        for (int thread = 2 + random.nextInt(2); thread > 0; thread--) {
            write("thread");
            indent = "  ";
            if (thread == 1 && !oneIn(4)) {
                collect();
            }
            writeSteps(2 + random.nextInt(8));
            indent = "";
            write("end");
        }
        write("collect minor", "collect");
    }

    private void chooseSteps() {
        steps.addAll(List.of(this::publish, this::read));
        sometimes(this::update, this::update);
        sometimes(this::collect);
        sometimes(() -> write(MAY_FAIL + mine() + " = " + card()), () -> write(mine() + " = " + anyCard()));
        sometimes(() -> write(field() + " = " + anyCard()), () -> write("key:0 = " + random.nextInt(1, 96)));
        if (has(Feature.SPARKS)) {
            sometimes(() -> write("spark " + anyCard()), () -> write("seen = take spark"));
        }
        if (has(Feature.WEAK_POINTERS) && sometimes(this::weak, this::storeThroughWeak)) {
            write("seen = mutable 1 1", "seen.0 = key", "w = weak key seen", "board.2 = w", "drop seen");
        }
        if (has(Feature.FINALISERS) && sometimes(this::finalise, () -> write("seen = take finalised"))) {
            write("seen = mutable 0 0", "finalise seen", "finalise seen", "drop seen", "collect");
        }
        if (has(Feature.STABLE_POINTERS)
                && sometimes(() -> write("board:1 = stable " + anyCard()), () -> write(mine() + " = lookup board:1"))) {
            write("board:1 = stable key");
        }
    }

    private boolean sometimes(Runnable... kinds) {
        return oneIn(3) && steps.addAll(List.of(kinds));
    }

    private void writeSteps(int count) {
        for (int step = 0; step < count; step++) {
            steps.get(random.nextInt(steps.size())).run();
        }
    }

    private void publish() {
        String variable = mine();
        write(MAY_FAIL + variable + " = " + card(), field() + " = " + variable);
    }

    private void read() {
        write("board:0 = " + anyCard() + ":0");
    }

    private void update() {
        String variable = mine();
        write(MAY_FAIL + variable + " = " + card(), "allow losing update " + anyCard() + " " + variable);
    }

    private void collect() {
        write(oneIn(3) ? "collect" : "collect minor");
    }

    /** The key lives for ever, so the weak pointer on the board always gives a mutable card. */
    private void weak() {
        write("seen = key", MAY_FAIL + "seen = mutable 1 1", "seen.0 = " + anyCard(), MAY_FAIL + "w = weak key seen");
        write("board.2 = w", "drop seen");
    }

    private void storeThroughWeak() {
        write("seen = deref board.2", MAY_FAIL + "a = " + card(), "seen.0 = a", "drop seen", "a = key");
    }

    private void finalise() {
        write("seen = key", MAY_FAIL + "seen = mutable 1 1", "seen.0 = " + anyCard(), "finalise seen", "drop seen");
    }

    /** Mutable objects, weak pointers and finalisers, linked at random, of which the program then lets most go. */
    private void tangle() {
        int count = 2 + random.nextInt(4);
        StringBuilder drop = new StringBuilder("drop seen spare");
        // If an allocation fails, the spare object stands in.
        write("spare = mutable 2 0");
        for (int index = 0; index < count; index++) {
            write("m" + index + " = spare", MAY_FAIL + "m" + index + " = mutable 2 0");
            drop.append(oneIn(3) ? "" : " m" + index);
        }
        Supplier<String> any = () -> "m" + random.nextInt(count);
        for (int link = count + random.nextInt(count + 1); link > 0; link--) {
            write(oneIn(5) ? "seen = " + any.get() : MAY_FAIL + "seen = weak " + any.get() + " " + any.get());
            write(any.get() + "." + random.nextInt(2) + " = seen");
            if (oneIn(3)) {
                write("finalise " + any.get());
            }
        }
        write(drop.toString());
        collect();
    }

    private String card() {
        String data = " : " + (oneIn(8) ? "1 2 3 4 5 6" : Integer.toString(random.nextInt(1, 96)));
        return (oneIn(2) ? "thunk " : "immutable ") + anyCard() + data;
    }

    private String mine() {
        return oneIn(2) ? "a" : "b";
    }

    private String field() {
        return oneIn(4) ? "key.0" : "board." + random.nextInt(2);
    }

    private String anyCard() {
        return (oneIn(2) ? mine() : field()) + (oneIn(4) ? ".0" : "");
    }

    private boolean has(Feature feature) {
        return guarantees.features().contains(feature);
    }

    private boolean oneIn(int odds) {
        return random.nextInt(odds) == 0;
    }

    private void write(String... statements) {
        for (String statement : statements) {
            lines.add(indent + statement);
        }
    }
}
