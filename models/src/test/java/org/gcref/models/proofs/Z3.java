package org.gcref.models.proofs;

import com.microsoft.z3.Context;
import com.microsoft.z3.Native;

/** The solver, with a model loaded. */
final class Z3 implements AutoCloseable {
    /** A count of the solver's own steps, so that it gives up at the same point on every machine. */
    private static final int RESOURCE_LIMIT = 6_000_000;

    private final Context context = new Context();

    Z3(String model) {
        ask("(set-option :rlimit " + RESOURCE_LIMIT + ") (set-option :model_validate true)\n" + model);
    }

    /** Runs commands, and returns what they print. An error throws. */
    String ask(String commands) {
        return Native.evalSmtlib2String(context.nCtx(), commands).strip();
    }

    /** What Z3 says of some assertions about a model: "sat", "unsat" or "unknown". */
    static String check(String model, String assertions) {
        try (Z3 z3 = new Z3(model)) {
            return z3.ask(assertions + "\n(check-sat)");
        }
    }

    @Override
    public void close() {
        context.close();
    }
}
