package org.gcref.models.proofs;

/** The solver. */
final class Z3 {
    /** A count of the solver's own steps, so that it gives up at the same point on every machine. */
    private static final int RESOURCE_LIMIT = 200_000_000;

    private Z3() {}

    /** What Z3 says of a script's assertions: "sat", "unsat", "unknown", or an error. */
    static String check(String script) {
        try (com.microsoft.z3.Context context = new com.microsoft.z3.Context()) {
            return com.microsoft.z3.Native.evalSmtlib2String(
                            context.nCtx(), "(set-option :rlimit " + RESOURCE_LIMIT + ")\n" + script + "\n(check-sat)")
                    .strip();
        }
    }
}
