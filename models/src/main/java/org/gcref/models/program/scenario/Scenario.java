package org.gcref.models.program.scenario;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.gcref.models.oracle.CheckedMutator;
import org.gcref.models.program.Program;
import org.gcref.spec.Feature;
import org.gcref.spec.Guarantees;

/** A parsed scenario. Its variables take the first root slots, and paths are followed in the slots after them. */
public final class Scenario implements Program {
    public static final int DEFAULT_HEAP_WORDS = 1 << 20;

    private final String name;
    private final List<String> lines;
    private final int heapWords;
    private final Code code;
    private final boolean mayEndEarly;

    /**
     * What the parser has made of the lines.
     *
     * @param lenient whether they say {@code allow mistakes}
     */
    record Code(List<String> variables, int temporaries, List<Statement> body, boolean lenient) {}

    Scenario(String name, List<String> lines, int heapWords, Code code, boolean mayEndEarly) {
        this.name = name;
        this.lines = lines;
        this.heapWords = heapWords;
        this.code = code;
        this.mayEndEarly = mayEndEarly;
    }

    /**
     * Parses a scenario.
     *
     * @param name what messages call it
     * @throws Mistake if it has one that shows without running it
     */
    public static Scenario parse(String name, List<String> lines) {
        return new BlockParser(name).parse(lines);
    }

    /** Reads and parses a file, in any of the encodings and line endings that the language allows. */
    public static Scenario read(Path file) {
        return parse(file.toString(), SourceText.read(file));
    }

    /** The words of one line of a scenario, without its comment. */
    public static List<String> words(String line) {
        return SourceText.words(line);
    }

    /** 1 if a line of these words opens a block, -1 if it closes one, and otherwise 0. */
    public static int depthChange(List<String> words) {
        if (words.isEmpty() || (words.size() > 1 && words.get(1).equals("="))) {
            return 0;
        }
        return switch (words.get(0).toLowerCase(Locale.ROOT)) {
            case "repeat", "thread", "unroll" -> 1;
            case "end" -> -1;
            default -> 0;
        };
    }

    /** This scenario with a heap of this size, unless it gives its own. */
    public Scenario withDefaultHeap(int words) {
        return hasHeapLine() ? this : new Scenario(name, lines, words, code, mayEndEarly);
    }

    /**
     * This scenario as one that was written to fit a share in words. Where the share is used up by the gaps between
     * objects, or by what data words keep, no program can be sure to fit, and this one {@link #mayEndEarly}.
     */
    public Scenario plannedFor(Guarantees guarantees) {
        boolean unsure =
                guarantees.conservative() || guarantees.blockWords(heapWords).isPresent();
        return new Scenario(name, lines, heapWords, code, unsure);
    }

    @Override
    public boolean mayEndEarly() {
        return mayEndEarly;
    }

    private boolean hasHeapLine() {
        return !lines.isEmpty()
                && words(lines.get(heapLine() - 1)).stream().limit(1).anyMatch("heap"::equalsIgnoreCase);
    }

    @Override
    public String identity() {
        return heapWords + " "
                + lines.stream()
                        .map(Scenario::words)
                        .filter(words -> !words.isEmpty())
                        .toList();
    }

    public String name() {
        return name;
    }

    public List<String> lines() {
        return lines;
    }

    /** The line of its first statement, which is where the size of its heap is or would be given. */
    public int heapLine() {
        int line = 0;
        while (line < lines.size() - 1 && words(lines.get(line)).isEmpty()) {
            line++;
        }
        return line + 1;
    }

    /** Whether it has thread blocks, so that the schedule matters. */
    public boolean hasThreads() {
        return mostThreads() > 0;
    }

    /** The most thread blocks that run at once. */
    public int mostThreads() {
        return statements().stream()
                .mapToInt(statement -> statement instanceof Statement.Threads threads
                        ? threads.bodies().size()
                        : 0)
                .max()
                .orElse(0);
    }

    /** Every statement, those in blocks too. */
    private List<Statement> statements() {
        List<Statement> all = new ArrayList<>(code.body());
        for (int index = 0; index < all.size(); index++) {
            if (all.get(index) instanceof Statement.Repeat repeat) {
                all.addAll(repeat.body());
            } else if (all.get(index) instanceof Statement.Threads threads) {
                threads.bodies().forEach(all::addAll);
            }
        }
        return all;
    }

    private Optional<Statement> firstBeyond(Set<Feature> features) {
        Statement first = null;
        for (Statement statement : statements()) {
            Optional<Feature> feature = statement.feature();
            if (feature.isPresent()
                    && !features.contains(feature.get())
                    && (first == null || statement.line() < first.line())) {
                first = statement;
            }
        }
        return Optional.ofNullable(first);
    }

    public boolean uses(Feature feature) {
        return statements().stream().anyMatch(statement -> statement.feature().equals(Optional.of(feature)));
    }

    /** Whether a collector has every feature that this uses. */
    public boolean suits(Guarantees guarantees) {
        return firstBeyond(guarantees.features()).isEmpty() && (guarantees.threads() || !waits());
    }

    /**
     * Checks that a collector has every feature that this uses.
     *
     * @throws Mistake at the first line that needs another
     */
    public void requireFeatures(Guarantees guarantees, String collector) {
        firstBeyond(guarantees.features()).ifPresent(statement -> {
            throw new Mistake(
                    name,
                    statement.line(),
                    collector + " does not support " + statement.feature().orElseThrow(),
                    "choose another with --collector; gcref list shows what each supports");
        });
    }

    /** Whether a thread waits for another. */
    public boolean waits() {
        return statements().stream().anyMatch(Statement.Await.class::isInstance);
    }

    /** Whether it says {@code allow mistakes}. */
    public boolean isLenient() {
        return code.lenient();
    }

    /** How many of the first slots are variables. */
    public int variables() {
        return code.variables().size();
    }

    @Override
    public int heapWords() {
        return heapWords;
    }

    @Override
    public int slots() {
        return variables() + code.temporaries();
    }

    @Override
    public String slotName(int slot) {
        return slot < variables() ? code.variables().get(slot) : "<operand " + (slot - variables() + 1) + ">";
    }

    @Override
    public void run(CheckedMutator main) {
        run(new CheckedOperations(main));
    }

    public void run(Operations main) {
        requireFeatures(main.guarantees(), "this collector");
        new Interpreter(this, main, false).run(code.body());
    }

    @Override
    public String toString() {
        return name;
    }
}
