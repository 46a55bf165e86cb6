package org.gcref.models.machine.explore;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.function.IntToLongFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The outcomes that RC11 allows a straight-line program, by its axioms alone: every choice of reads-from and of
 * modification order is tried. The relations are those of section 3 of Lahav, Vafeiadis, Kang, Hur and Dreyer,
 * "Repairing Sequential Consistency in C/C++11". It uses nothing of the explorer.
 */
final class Rc11 {
    static final int WORDS = 3;

    enum Kind {
        LOAD,
        STORE,
        ADD,
        SWAP,
        CAS,
        FENCE
    }

    enum Order {
        RLX,
        ACQ,
        REL,
        SC
    }

    /** One instruction. A CAS expects {@code expected}. */
    record Op(Kind kind, Order order, int word, int value, int expected) {}

    /** An update is a read and then a write. A first write of 0 belongs to no thread and no instruction. */
    private record Label(int thread, Op op, int word, boolean reads, boolean writes, Order order) {}

    private final List<Label> events = new ArrayList<>();
    private final Set<String> outcomes;
    private final int[] source;
    private final int[] rank;

    private Rc11(List<List<Op>> program, int failing, Set<String> outcomes) {
        this.outcomes = outcomes;
        IntStream.range(0, WORDS).forEach(word -> events.add(new Label(-1, null, word, false, true, Order.RLX)));
        int cas = 0;
        for (int thread = 0; thread < program.size(); thread++) {
            for (Op op : program.get(thread)) {
                if (op.kind() != Kind.STORE) {
                    events.add(new Label(
                            thread,
                            op,
                            op.kind() == Kind.FENCE ? -1 : op.word(),
                            op.kind() != Kind.FENCE,
                            false,
                            op.order()));
                }
                if (op.kind() == Kind.CAS
                        ? (failing >> cas++ & 1) == 0
                        : op.kind() != Kind.LOAD && op.kind() != Kind.FENCE) {
                    events.add(new Label(thread, op, op.word(), false, true, op.order()));
                }
            }
        }
        source = new int[events.size()];
        rank = new int[events.size()];
    }

    /** Each gives what the threads read, in order, and then the last value of each word. A CAS gives 1 or 0. */
    static Set<String> outcomes(List<List<Op>> program) {
        Set<String> outcomes = new TreeSet<>();
        long cas = program.stream()
                .flatMap(List::stream)
                .filter(op -> op.kind() == Kind.CAS)
                .count();
        for (int failing = 0; failing < 1 << cas; failing++) {
            new Rc11(program, failing, outcomes).order(0, 1);
        }
        return outcomes;
    }

    private void order(int word, int next) {
        if (word == WORDS) {
            read(0);
            return;
        }
        int[] unplaced = IntStream.range(WORDS, events.size())
                .filter(at -> events.get(at).writes() && events.get(at).word() == word && rank[at] == 0)
                .toArray();
        for (int write : unplaced) {
            rank[write] = next;
            order(word, next + 1);
            rank[write] = 0;
        }
        if (unplaced.length == 0) {
            order(word + 1, 1);
        }
    }

    private boolean isUpdate(int read) {
        return events.get(read).reads()
                && read + 1 < events.size()
                && events.get(read + 1).writes()
                && events.get(read + 1).op().kind() != Kind.STORE;
    }

    private void read(int at) {
        if (at == events.size()) {
            judge();
        } else if (!events.get(at).reads()) {
            read(at + 1);
        } else {
            for (int write = 0; write < events.size(); write++) {
                // ATOMICITY, with coherence: an update reads the write just before its own.
                if (events.get(write).writes()
                        && events.get(write).word() == events.get(at).word()
                        && (!isUpdate(at) || rank[write] + 1 == rank[at + 1])) {
                    source[at] = write;
                    read(at + 1);
                }
            }
        }
    }

    private Relation where(BiPredicate<Integer, Integer> holds) {
        long[] rows = new long[events.size()];
        for (int from = 0; from < rows.length; from++) {
            for (int to = 0; to < rows.length; to++) {
                rows[from] |= holds.test(from, to) ? 1L << to : 0;
            }
        }
        return new Relation(rows);
    }

    private Relation only(Predicate<Label> holds) {
        return where((from, to) -> from.equals(to) && holds.test(events.get(from)));
    }

    private void judge() {
        Relation id = only(event -> true);
        Relation loc = where((a, b) -> events.get(a).word() >= 0
                && events.get(a).word() == events.get(b).word());
        Relation sb = where((a, b) -> a < b
                && b >= WORDS
                && (a < WORDS || events.get(a).thread() == events.get(b).thread()));
        Relation rf = where((a, b) -> events.get(b).reads() && source[b] == a);
        Relation mo = where((a, b) -> events.get(a).writes() && events.get(b).writes() && rank[a] < rank[b])
                .and(loc);
        Relation rb = where((a, b) -> events.get(a).reads() && mo.has(source[a], b));
        Relation eco = rf.or(mo).or(rb).closure();
        // NO-THIN-AIR, and the part of COHERENCE that is quick to test.
        if (!sb.or(rf).isAcyclic() || !sb.then(eco).isIrreflexive()) {
            return;
        }
        Relation rmw = where((a, b) -> b == a + 1 && isUpdate(a));
        Relation writes = only(Label::writes);
        Relation fences = only(event -> event.word() < 0);
        Relation rs = writes.then(sb.and(loc).or(id))
                .then(writes)
                .then(rf.then(rmw).closure().or(id));
        Relation sw = only(event -> event.order() == Order.REL || event.order() == Order.SC)
                .then(fences.then(sb).or(id))
                .then(rs)
                .then(rf)
                .then(sb.then(fences).or(id))
                .then(only(event -> event.order() == Order.ACQ || event.order() == Order.SC));
        Relation hb = sb.or(sw).closure();
        Relation elsewhere = where((a, b) -> sb.has(a, b) && !loc.has(a, b));
        Relation scb =
                sb.or(elsewhere.then(hb).then(elsewhere)).or(hb.and(loc)).or(mo).or(rb);
        Relation sc = only(event -> event.order() == Order.SC);
        Relation scFences = sc.and(fences);
        Relation psc = sc.or(scFences.then(hb.or(id)))
                .then(scb)
                .then(sc.or(hb.or(id).then(scFences)))
                .or(scFences.then(hb.or(hb.then(eco).then(hb))).then(scFences));
        if (hb.then(eco.or(id)).isIrreflexive() && psc.isAcyclic()) {
            record();
        }
    }

    private int value(int at) {
        Label event = events.get(at);
        return at < WORDS
                ? 0
                : event.reads()
                        ? value(source[at])
                        : event.op().value() + (event.op().kind() == Kind.ADD ? value(at - 1) : 0);
    }

    private void record() {
        List<Integer> values = new ArrayList<>();
        for (int at = WORDS; at < events.size(); at++) {
            Op op = events.get(at).op();
            if (events.get(at).reads()) {
                if (op.kind() == Kind.CAS && isUpdate(at) != (value(at) == op.expected())) {
                    return;
                }
                values.add(op.kind() != Kind.CAS ? value(at) : isUpdate(at) ? 1 : 0);
            }
        }
        IntStream.range(0, WORDS)
                .forEach(word -> values.add(value(IntStream.range(0, events.size())
                        .filter(at -> events.get(at).writes() && events.get(at).word() == word)
                        .boxed()
                        .max(Comparator.comparingInt(at -> rank[at]))
                        .orElseThrow())));
        outcomes.add(values.toString());
    }

    /** A row of bits for each event. */
    private static final class Relation {
        private final long[] rows;

        Relation(long[] rows) {
            this.rows = rows;
        }

        private Relation map(IntToLongFunction row) {
            long[] mapped = new long[rows.length];
            Arrays.setAll(mapped, row);
            return new Relation(mapped);
        }

        boolean has(int from, int to) {
            return (rows[from] >> to & 1) != 0;
        }

        Relation or(Relation other) {
            return map(from -> rows[from] | other.rows[from]);
        }

        Relation and(Relation other) {
            return map(from -> rows[from] & other.rows[from]);
        }

        Relation then(Relation other) {
            return map(from -> {
                long row = 0;
                for (long rest = rows[from]; rest != 0; rest &= rest - 1) {
                    row |= other.rows[Long.numberOfTrailingZeros(rest)];
                }
                return row;
            });
        }

        Relation closure() {
            Relation longer = or(then(this));
            return Arrays.equals(longer.rows, rows) ? this : longer.closure();
        }

        boolean isIrreflexive() {
            return IntStream.range(0, rows.length).noneMatch(event -> has(event, event));
        }

        boolean isAcyclic() {
            return closure().isIrreflexive();
        }
    }
}
