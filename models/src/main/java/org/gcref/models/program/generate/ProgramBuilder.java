package org.gcref.models.program.generate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.reference.Liveness;
import org.gcref.reference.Node;
import org.gcref.reference.WeakReachability;
import org.gcref.spec.Addresses;
import org.gcref.spec.Feature;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Header;
import org.gcref.spec.Kind;
import org.gcref.spec.qual.Address;

/** A program being written, with the reference's picture of what its variables hold, so that it stays legal. */
final class ProgramBuilder {
    /** Stands for whatever a racing load returned. It may be copied and stored, but never looked into. */
    static final Node UNKNOWN = Node.mutable(0, 0);

    private final SplittableRandom random;
    private final List<String> lines;
    private final @Nullable Node[] variables;
    /** The objects that have been given finalisers, which may be in the queue. */
    private final List<Node> finalisable;

    private final int heapWords;
    private final Guarantees guarantees;
    private final boolean collectsAlways;
    private final boolean usesFeatures;

    /** In a thread, the objects that other threads can reach as it starts; otherwise null. */
    private final @Nullable Set<Node> shared;

    /** The words that may be live. A thread cannot tell what has died, so for it these are the words left to spend. */
    private long budget;

    /** Something to read a pointer from, and what it holds. */
    record Pick(String text, @Nullable Node node) {}

    /** The same, known to hold an object that can be looked into. */
    record Found(String text, Node node) {}

    ProgramBuilder(SplittableRandom random, int heapWords, Guarantees guarantees) {
        this.guarantees = guarantees;
        this.random = random;
        this.heapWords = heapWords;
        budget = guarantees.shareOf(heapWords);
        lines = new ArrayList<>(List.of("heap " + heapWords));
        variables = new Node[2 + random.nextInt(7)];
        collectsAlways = random.nextInt(10) == 0;
        usesFeatures = random.nextInt(3) == 0;
        shared = null;
        finalisable = new ArrayList<>();
    }

    /** The builder of one thread block, which adds to its parent's lines. */
    ProgramBuilder(ProgramBuilder parent, Set<Node> shared, long budget) {
        random = parent.random;
        guarantees = parent.guarantees;
        lines = parent.lines;
        finalisable = parent.finalisable;
        heapWords = parent.heapWords;
        collectsAlways = parent.collectsAlways;
        usesFeatures = parent.usesFeatures;
        variables = parent.variables.clone();
        this.shared = shared;
        this.budget = budget;
    }

    List<String> lines() {
        return lines;
    }

    int heapWords() {
        return heapWords;
    }

    /** An allocation that is within the share in words. It may fail where the share is counted otherwise. */
    String atTheLimit(String allocation) {
        return guarantees.blockWords(heapWords).isPresent() ? "allow out-of-memory " + allocation : allocation;
    }

    /** Whether this program has weak pointers, finalisers, stable pointers and pinned objects. */
    boolean usesFeatures() {
        return usesFeatures;
    }

    boolean has(Feature feature) {
        return guarantees.features().contains(feature);
    }

    boolean inThread() {
        return shared != null;
    }

    void write(String line) {
        lines.add(inThread() ? "  " + line : line);
    }

    void repeat(long times, String... body) {
        write("repeat " + times);
        for (String line : body) {
            write("  " + line);
        }
        write("end");
    }

    void writeAllocation(String line) {
        if (collectsAlways) {
            collect();
        }
        write(line);
    }

    void collect() {
        write(oneIn(2) ? "collect" : "collect minor");
    }

    int below(long bound) {
        return random.nextInt((int) Math.min(bound, Integer.MAX_VALUE));
    }

    boolean oneIn(int odds) {
        return random.nextInt(odds) == 0;
    }

    /** A data word, often one that could be taken for an address or a header. */
    long datum() {
        @Address int address = Addresses.plus(Addresses.BASE, below(oneIn(2) ? heapWords : Math.min(heapWords, 16)));
        return switch (below(8)) {
            case 0 -> random.nextLong();
            case 1 -> oneIn(2) ? Long.MIN_VALUE : -1;
            case 2 -> oneIn(2) ? Header.forwarded(address, 2) : Header.indirection(address, 2);
            case 3 -> Header.object(Kind.IMMUTABLE, below(3), below(3));
            default -> address;
        };
    }

    int variables() {
        return variables.length;
    }

    int anyVariable() {
        return below(variables.length);
    }

    static String name(int variable) {
        return String.valueOf((char) ('a' + variable));
    }

    @Nullable
    Node get(int variable) {
        return Node.resolve(variables[variable]);
    }

    void set(int variable, @Nullable Node node) {
        variables[variable] = node;
    }

    void drop(int variable) {
        write("drop " + name(variable));
        variables[variable] = null;
    }

    /** Drops every variable. This also makes each one assigned, as the language requires. */
    void dropAll() {
        StringBuilder line = new StringBuilder("drop");
        for (int variable = 0; variable < variables.length; variable++) {
            line.append(' ').append(name(variable));
            variables[variable] = null;
        }
        write(line.toString());
    }

    List<Node> finalisable() {
        return finalisable;
    }

    void finalisersDrained() {
        if (!guarantees.conservative()) {
            finalisable.clear();
        }
    }

    /** All that may be live: no weak pointer is taken to be cleared, and no finaliser to have been run. */
    List<Node> live() {
        List<@Nullable Node> roots = new ArrayList<>(Arrays.asList(variables));
        roots.addAll(finalisable);
        return Liveness.live(roots);
    }

    /**
     * How many objects a full collection leaves, once the finalisers have been drained; nothing if data may keep more.
     */
    OptionalInt survivors() {
        List<Node> kept = new WeakReachability(Arrays.asList(variables), List.of(), WeakReachability.SOFT).kept();
        boolean unsure = guarantees.conservative() && (!finalisable.isEmpty() || kept.size() != live().size());
        return unsure ? OptionalInt.empty() : OptionalInt.of(kept.size());
    }

    /** The words that can still be allocated within the collector's share. */
    long room() {
        return inThread() ? budget : budget - Liveness.charge(live(), guarantees, heapWords);
    }

    /** What an object of this size counts as against the share. */
    long charge(long size) {
        return guarantees.charge(size, heapWords);
    }

    /** Says whether there is room for this many more words, and counts them as used if so. */
    boolean spend(long words) {
        if (words > room()) {
            return false;
        }
        budget -= inThread() ? words : 0;
        return true;
    }

    boolean isShared(Node node) {
        return shared != null && shared.contains(node);
    }

    /** Whether another thread may be changing this object. */
    boolean isRacy(Node node) {
        return isShared(node) && node.kind() == Kind.MUTABLE;
    }

    /** A variable, a path or null. */
    Pick anyPointer() {
        if (oneIn(10)) {
            return new Pick("null", null);
        }
        int variable = anyVariable();
        if (get(variable) == null) {
            variable = anyVariable();
        }
        StringBuilder text = new StringBuilder(name(variable));
        Node node = get(variable);
        while (node != null && node.pointers() > 0 && below(5) < 2) {
            int field = anyField(node.pointers());
            text.append('.').append(field);
            node = isRacy(node) ? UNKNOWN : node.field(field);
        }
        return new Pick(text.toString(), node);
    }

    /** An index below {@code count}, often the first or the last. */
    int anyField(int count) {
        return oneIn(3) ? count - 1 : oneIn(3) ? 0 : below(count);
    }

    /** A path to an object that passes the test, if a few tries find one. */
    Optional<Found> find(Predicate<Node> test) {
        for (int tries = 0; tries < 8; tries++) {
            Pick pick = anyPointer();
            Node node = pick.node();
            if (node != null && node != UNKNOWN && test.test(node)) {
                return Optional.of(new Found(pick.text(), node));
            }
        }
        return Optional.empty();
    }
}
