package org.gcref.models.program.scenario;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntSupplier;
import org.gcref.reference.Strength;
import org.gcref.spec.Header;
import org.gcref.spec.Kind;
import org.gcref.spec.Scope;

/** Reads a statement that takes one line. */
final class StatementParser {
    private static final String EXPECT_FORMS =
            "expect A == B, expect A != B, expect live COUNT, expect freed HANDLE, expect cleared REFERENCE or expect out-of-memory ALLOCATION";

    private static final Set<String> CONSTRUCTORS = Set.of("mutable", "immutable", "thunk", "weak");

    private static final Set<String> UNRESERVED_CONSTRUCTORS = Set.of("pinned", "soft", "phantom");
    private static final int MAX_COPIES = 10_000_000;

    private final Variables variables;
    private int copies;
    private int noises;

    /** No statement but an allocation or a swap holds more than two objects at once. */
    private int temporaries = 2;

    StatementParser(Variables variables) {
        this.variables = variables;
    }

    /** The most slots that any statement so far needs for following paths. */
    int temporaries() {
        return temporaries;
    }

    Statement parse(Line line) {
        if (line.peek(1).equals("=")) {
            return assignment(line);
        }
        boolean mayLose = line.peek(1).equalsIgnoreCase("losing") && line.accept("allow") && line.accept("losing");
        if (mayLose && !line.peek(0).equalsIgnoreCase("update")) {
            throw line.mistake("an update must follow 'allow losing'", "for example: allow losing update t c");
        }
        if (line.accept("update")) {
            String form = "update THUNK VALUE";
            Statement update = new Statement.Update(line.number(), operand(line, form), operand(line, form), mayLose);
            line.end(form);
            return update;
        }
        if (line.accept("await")) {
            String form = "await DATA == DATA";
            Datum left = variables.datum(line, line.take(form));
            if (!line.accept("==")) {
                throw line.mistake("'==' must follow the first word of data", "write " + form);
            }
            return new Statement.Await(line.number(), left, lastDatum(line, form));
        }
        if (line.accept("compare")) {
            String form = "compare POINTER POINTER, or compare DATA DATA";
            return isData(line.peek(0))
                    ? new Statement.CompareData(
                            line.number(), variables.datum(line, line.take(form)), lastDatum(line, form))
                    : new Statement.Compare(line.number(), operand(line, form), lastOperand(line, form));
        }
        if (line.accept("spark")) {
            return new Statement.Spark(line.number(), lastOperand(line, "spark POINTER"));
        }
        if (line.accept("finalise") || line.accept("finalize")) {
            return new Statement.Finalise(line.number(), lastOperand(line, "finalise POINTER"));
        }
        if (line.accept("free")) {
            return new Statement.Free(line.number(), lastDatum(line, "free HANDLE"));
        }
        if (line.accept("copy")) {
            return copy(line);
        }
        if (line.accept("pin")) {
            return pin(line, Statement.Exhaustion.FAILS);
        }
        if (line.accept("unpin")) {
            return new Statement.Unpin(line.number(), lastOperand(line, "unpin POINTER"));
        }
        if (line.accept("noise")) {
            long word = line.integer(line.take("noise NUMBER"), "write noise NUMBER");
            line.end("noise NUMBER");
            return new Statement.Noise(line.number(), noises++, word);
        }
        if (line.accept("drop")) {
            List<Integer> slots = new ArrayList<>();
            do {
                slots.add(variables.target(line, line.take("drop VARIABLE...")));
            } while (line.hasMore());
            return new Statement.Drop(line.number(), slots);
        }
        if (line.accept("collect")) {
            return collection(line);
        }
        if (line.accept("fill")) {
            return fill(line);
        }
        if (line.accept("idle")) {
            line.end("idle");
            return new Statement.Idle(line.number());
        }
        if (line.accept("expect")) {
            return expectation(line);
        }
        if (line.peek(1).equalsIgnoreCase("out-of-memory") && line.accept("allow") && line.accept("out-of-memory")) {
            return riskyAllocation(line, Statement.Exhaustion.ALLOWED);
        }
        throw line.mistake(
                "unknown word " + Line.quote(line.peek(0)),
                line.peek(0).contains("=") || line.peek(1).startsWith("=")
                        ? "put white space on both sides of a single '='"
                        : "a statement is an assignment, or begins with heap, update, drop, collect, expect, allow,"
                                + " compare, await, spark, finalise, free, copy, pin, unpin, noise, fill, idle, repeat, unroll, thread or end");
    }

    private static Statement collection(Line line) {
        String form = "collect, collect minor, collect step or collect as KIND";
        Statement collection = line.accept("step")
                ? new Statement.Step(line.number())
                : line.accept("as")
                        ? new Statement.CollectAs(line.number(), line.take(form))
                        : new Statement.Collect(line.number(), line.accept("minor") ? Scope.MINOR : Scope.FULL);
        line.end(form);
        return collection;
    }

    private Statement fill(Line line) {
        String form = "fill VARIABLE POINTERS DATA-WORDS, with at least one pointer";
        Statement.Fill fill = new Statement.Fill(
                line.number(), variables.target(line, line.take(form)), line.count(form), line.count(form));
        line.end(form);
        if (fill.pointers() == 0) {
            throw line.mistake("the objects of a list need a pointer to link them", "write " + form);
        }
        return fill;
    }

    private Statement pin(Line line, Statement.Exhaustion exhaustion) {
        return new Statement.Pin(line.number(), lastOperand(line, "pin POINTER"), exhaustion);
    }

    private Statement copy(Line line) {
        String form = "copy COUNT from FIELD to FIELD, as in copy 3 from a.0 to b.2";
        int count = small(line, form);
        line.require("from", form);
        Statement.Field from = field(line, form);
        line.require("to", form);
        Statement.Field to = field(line, form);
        line.end(form);
        return new Statement.Copy(line.number(), count, from, to);
    }

    /** A count or an offset within an object. */
    private static int small(Line line, String form) {
        long number = line.count(form);
        if (number > 2L * Header.MAX_FIELDS) {
            throw line.mistake(number + " is out of range", "no object has more than " + Header.MAX_FIELDS + " fields");
        }
        return (int) number;
    }

    private Statement.Field field(Line line, String form) {
        String word = line.peek(0);
        Operand path = operand(line, form);
        if (path.fields().isEmpty()) {
            throw line.mistake(Line.quote(word) + " is no field", "write " + form);
        }
        int last = path.fields().size() - 1;
        return new Statement.Field(path.prefix(last), path.fields().get(last));
    }

    private Statement assignment(Line line) {
        String target = line.take("TARGET = VALUE");
        line.accept("=");
        Statement statement;
        if (target.contains(":")) {
            Datum word = variables.datum(line, target);
            Operand object = word.object();
            Operand holder = object == null ? Operand.NULL : object;
            statement = dataStore(line, holder, (int) word.number());
        } else if (target.contains(".")) {
            statement = store(line, target, to -> value(line, to));
        } else if (!line.peek(1).isEmpty() && line.accept("ambiguous")) {
            String form = "r = ambiguous POINTER OFFSET";
            statement = new Statement.Ambiguous(
                    line.number(),
                    variables.target(line, target),
                    operand(line, form),
                    line.hasMore() ? small(line, form) : 0);
        } else {
            statement = value(line, () -> variables.target(line, target));
        }
        line.end("one statement on each line");
        return statement;
    }

    private Statement dataStore(Line line, Operand holder, int index) {
        if (line.accept("stable")) {
            return new Statement.MakeStable(line.number(), holder, index, operand(line, "x:0 = stable POINTER"));
        }
        if (line.accept("hash")) {
            return new Statement.Hash(line.number(), holder, index, operand(line, "x:0 = hash POINTER"));
        }
        return new Statement.StoreData(line.number(), holder, index, variables.datum(line, line.take("x:0 = NUMBER")));
    }

    /** A store of a pointer, or of what a statement makes, which waits in a slot of its own meanwhile. */
    private Statement store(Line line, String target, Function<IntSupplier, Statement> maker) {
        Operand path = variables.operand(line, target);
        int last = path.fields().size() - 1;
        if (line.peek(1).isEmpty() && !isConstructor(line, 0)) {
            return new Statement.Store(
                    line.number(), path.prefix(last), path.fields().get(last), operand(line, "x.0 = POINTER"));
        }
        int held = variables.hidden(line);
        Statement.Store store = new Statement.Store(
                line.number(), path.prefix(last), path.fields().get(last), new Operand(held, List.of()));
        return new Statement.StoreNew(line.number(), maker.apply(() -> held), held, store);
    }

    /** What follows the '=' of an assignment to a slot. */
    private Statement value(Line line, IntSupplier to) {
        if (isConstructor(line, 0)) {
            return allocation(line, to.getAsInt(), Statement.Exhaustion.FAILS);
        }
        if (line.accept("deref")) {
            return new Statement.Deref(line.number(), to.getAsInt(), operand(line, "x = deref WEAK"));
        }
        if (line.peek(1).isEmpty()) {
            return new Statement.Assign(line.number(), to.getAsInt(), operand(line, "x = POINTER"));
        }
        if (line.accept("take")) {
            return take(line, to.getAsInt());
        }
        if (line.accept("lookup")) {
            return new Statement.LookUp(line.number(), to.getAsInt(), lastDatum(line, "x = lookup HANDLE"));
        }
        if (line.accept("cas")) {
            String form = "seen = cas FIELD EXPECTED NEW, as in seen = cas a.0 old new";
            temporaries = Math.max(temporaries, 3);
            return new Statement.Swap(
                    line.number(), to.getAsInt(), field(line, form), operand(line, form), operand(line, form));
        }
        if (line.accept("hash") || line.accept("stable")) {
            throw line.mistake(
                    "a hash or a handle is data, but a pointer is wanted here",
                    "store it in a data word, as in a:0 = hash x");
        }
        if (line.accept("ambiguous")) {
            throw line.mistake("only a variable can be an ambiguous root", "write r = ambiguous POINTER OFFSET");
        }
        throw line.mistake(
                "unknown word " + Line.quote(line.peek(0)),
                "after '=' comes one pointer, or mutable, immutable, thunk, weak, soft, phantom, pinned, ambiguous, cas,"
                        + " deref, take or lookup");
    }

    private static Statement take(Line line, int to) {
        if (line.accept("spark")) {
            return new Statement.TakeSpark(line.number(), to);
        }
        if (line.accept("finalised") || line.accept("finalized")) {
            return new Statement.TakeFinalised(line.number(), to);
        }
        throw line.mistake("unknown word " + Line.quote(line.peek(0)), "write x = take spark, or x = take finalised");
    }

    /** Whether a new object starts this far ahead. Alone, one of the later constructors is a variable. */
    private static boolean isConstructor(Line line, int ahead) {
        String word = line.peek(ahead).toLowerCase(Locale.ROOT);
        return CONSTRUCTORS.contains(word)
                || (UNRESERVED_CONSTRUCTORS.contains(word)
                        && !line.peek(ahead + 1).isEmpty());
    }

    private Operand lastOperand(Line line, String form) {
        Operand operand = operand(line, form);
        line.end(form);
        return operand;
    }

    private Datum lastDatum(Line line, String form) {
        Datum datum = variables.datum(line, line.take(form));
        line.end(form);
        return datum;
    }

    private Statement riskyAllocation(Line line, Statement.Exhaustion exhaustion) {
        if (!line.peek(1).equals("=") && line.accept("pin")) {
            return pin(line, exhaustion);
        }
        if (!line.peek(1).equals("=") || !isConstructor(line, 2)) {
            throw line.mistake("an allocation must follow 'out-of-memory'", "for example: x = mutable 0 70000");
        }
        String target = line.take("a variable");
        line.accept("=");
        Function<IntSupplier, Statement> maker = to -> allocation(line, to.getAsInt(), exhaustion);
        return target.contains(".") ? store(line, target, maker) : maker.apply(() -> variables.target(line, target));
    }

    private Statement allocation(Line line, int to, Statement.Exhaustion exhaustion) {
        if (line.accept("weak")) {
            String form = "x = weak KEY VALUE";
            Operand key = operand(line, form);
            return new Statement.AllocateWeak(
                    line.number(), to, key, line.hasMore() ? lastOperand(line, form) : key, exhaustion);
        }
        boolean soft = line.accept("soft");
        if (soft || line.accept("phantom")) {
            Operand referent = lastOperand(line, "x = " + (soft ? "soft" : "phantom") + " POINTER");
            return new Statement.AllocateReference(
                    line.number(), to, soft ? Strength.SOFT : Strength.PHANTOM, referent, exhaustion);
        }
        boolean pinned = line.accept("pinned");
        if (pinned || line.accept("mutable")) {
            String form = "x = " + (pinned ? "pinned" : "mutable") + " POINTERS DATA-WORDS, with two counts";
            Statement mutable = new Statement.AllocateMutable(
                    line.number(), to, line.count(form), line.count(form), pinned, exhaustion);
            line.end(form);
            return mutable;
        }
        Kind kind = line.take("a kind").equalsIgnoreCase("thunk") ? Kind.THUNK : Kind.IMMUTABLE;
        List<Operand> fields = new ArrayList<>();
        int paths = 0;
        while (line.hasMore() && !line.accept(":")) {
            Copies copies = copies(line, fields.size());
            Operand field = variables.operand(line, copies.word());
            paths += field.fields().isEmpty() ? 0 : copies.count();
            fields.addAll(Collections.nCopies(copies.count(), field));
        }
        temporaries = Math.max(temporaries, paths);
        List<Long> data = new ArrayList<>();
        while (line.hasMore()) {
            Copies copies = copies(line, data.size());
            data.addAll(
                    Collections.nCopies(copies.count(), line.integer(copies.word(), "only numbers follow the ':'")));
        }
        return new Statement.Allocate(line.number(), to, kind, fields, data, exhaustion);
    }

    private record Copies(String word, int count) {}

    /** Reads a member of a list that has so many already: one word, or {@code WORD*COUNT}. */
    private Copies copies(Line line, int before) {
        String word = line.take("a member of the list");
        int star = word.indexOf('*');
        if (star < 0) {
            return new Copies(word, 1);
        }
        String hint = "write WORD*COUNT for that many copies, as in immutable x*3 : 0*100";
        long count = line.integer(word.substring(star + 1), hint);
        if (count < 0 || count > MAX_COPIES - copies || count > Header.MAX_FIELDS - before) {
            throw line.mistake(
                    count < 0
                            ? Line.quote(word) + " has a negative count"
                            : "'*' makes more than " + MAX_COPIES + " copies in this file",
                    count < 0 ? hint : "a mutable object may be larger");
        }
        copies += (int) count;
        return new Copies(word.substring(0, star), (int) count);
    }

    private Statement expectation(Line line) {
        if (line.accept("live")) {
            Statement live = new Statement.ExpectLive(line.number(), line.count("expect live COUNT"));
            line.end("expect live COUNT");
            return live;
        }
        if (line.accept("out-of-memory")) {
            return riskyAllocation(line, Statement.Exhaustion.EXPECTED);
        }
        if (line.peek(2).isEmpty() && line.accept("freed")) {
            return new Statement.ExpectFreed(line.number(), lastDatum(line, "expect freed HANDLE"));
        }
        boolean negated = line.peek(1).equalsIgnoreCase("cleared") && line.accept("not");
        if (line.peek(2).isEmpty() && line.accept("cleared")) {
            return new Statement.ExpectCleared(line.number(), lastOperand(line, "expect cleared REFERENCE"), !negated);
        }
        String left = line.take(EXPECT_FORMS);
        String operator = line.take(EXPECT_FORMS);
        if (!operator.equals("==") && !operator.equals("!=")) {
            throw line.mistake("unknown comparison " + Line.quote(operator), "write " + EXPECT_FORMS);
        }
        String right = line.take(EXPECT_FORMS);
        line.end(EXPECT_FORMS);
        boolean equal = operator.equals("==");
        if (isData(left) != isData(right)) {
            throw line.mistake(
                    Line.quote(left) + " and " + Line.quote(right) + " are not both pointers or both data",
                    "x.0 is a pointer field, and x:0 is a data word");
        }
        return isData(left)
                ? new Statement.ExpectData(
                        line.number(), variables.datum(line, left), variables.datum(line, right), equal)
                : new Statement.ExpectSame(
                        line.number(), variables.operand(line, left), variables.operand(line, right), equal);
    }

    private static boolean isData(String word) {
        return word.contains(":") || Line.isInteger(word);
    }

    private Operand operand(Line line, String form) {
        return variables.operand(line, line.take(form));
    }
}
