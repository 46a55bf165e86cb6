package org.gcref.models.external;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.external.protocol.Handshake;
import org.gcref.models.external.protocol.Trait;
import org.gcref.models.harness.run.Failure;
import org.gcref.models.harness.run.Outcome;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.BadInput;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Invariant;

/**
 * Tells a mistake in an adapter from a bug in its collector. Each test allocates two objects, and then makes requests
 * between which nothing is allocated and no collection is asked for. What goes wrong in those is the adapter's doing.
 */
final class AdapterSelfTest {
    private static final String A = "mutable 3 2";
    private static final String B = "mutable 2 1";

    /** If these fail, it may be the collector. */
    private static final List<String> PRELUDE = List.of("heap 4096", "a = " + A, "b = " + B, "a = a", "b = b");

    /** The line whose reply no collection can have spoilt. */
    private static final int FIRST_OBJECT = 2;

    /** What some statements try, and the trait that they need. */
    private record Test(String what, @Nullable Trait trait, String statements) {}

    private static final List<Test> TESTS = List.of(
            new Test("'new', whose object must be described rightly, and be null and zero", null, "c = null"),
            new Test("'copy', and slot -1 as null", null, "c = a; drop a; a = c; c = b"),
            new Test("'store' and 'load'", null, "a.0 = b; a.2 = a; b.0 = a; c = a.0; c = a.1; a.0 = null; c = a.0"),
            new Test(
                    "'write' and 'read', with all 64 bits",
                    null,
                    "a.2 = b; a:0 = -9223372036854775807; a:1 = 5000000000; b:0 = -1"),
            new Test("'same'", null, "a.0 = a; compare a a.0; compare a b; compare a null"),
            new Test("'repeat'", Trait.REPEAT, "repeat 9; c = a; a = b; b = c; end"),
            new Test(
                    "'move', whose ranges may overlap",
                    Trait.COPYING,
                    "a.0 = b; a.1 = a; copy 2 from a.0 to a.1; copy 1 from a.1 to b.0; copy 1 from b.1 to a.0"),
            new Test("'cas'", Trait.CAS, "c = cas a.0 null b; c = cas a.0 a a; c = cas a.0 b null"),
            new Test("'hide' and 'reveal'", Trait.AMBIGUOUS_ROOTS, "r = ambiguous a 1; r.0 = b"),
            new Test(
                    "'parallel', whose threads start with a copy of the first one's slots",
                    Trait.THREADS,
                    "thread; a.0 = b; idle; end; thread; c = a.0; b.0 = c; end"));

    private AdapterSelfTest() {}

    /**
     * Runs every test that the handshake calls for.
     *
     * @return the one that has failed, if that may be the collector's doing
     * @throws BadInput if it is the adapter's
     */
    static Optional<Runner.Result<Scenario>> run(Runner runner, Subject subject, Handshake handshake) {
        for (Test test : TESTS) {
            Trait trait = test.trait();
            if (trait != null && !handshake.has(trait)) {
                continue;
            }
            List<String> lines = new ArrayList<>(PRELUDE);
            lines.addAll(List.of(test.statements().split("; ", -1)));
            Trial<Scenario> trial = new Trial<>(subject, Scenario.parse("the adapter's test", lines));
            Outcome outcome = runner.run(trial);
            Failure failure = outcome.failure();
            if (failure == null) {
                continue;
            }
            if (mayBeCollectors(failure, test)) {
                return Optional.of(new Runner.Result<>(trial, outcome));
            }
            throw new BadInput("gcref: the adapter has a mistake in " + test.what()
                    + ". No collection was asked for, so the collector is not to blame.\n  " + failure.detail()
                    + "\n  With a = " + A + " and b = " + B + " (pointers and data words), it ran: "
                    + test.statements());
        }
        return Optional.empty();
    }

    /** The collector's own code runs when the heap opens, in an allocation, and when a thread comes or goes. A barrier may wait for it. */
    private static boolean mayBeCollectors(Failure failure, Test test) {
        boolean died = failure.invariant() == Invariant.NO_CRASH;
        return failure.invariant() == null
                || failure.invariant() == Invariant.TERMINATES
                || failure.invariant() == Invariant.SHARE_HONOURED
                || (failure.line() <= PRELUDE.size()
                        ? died || failure.line() > FIRST_OBJECT
                        : died && test.trait() == Trait.THREADS);
    }
}
