package org.gcref.models.mutation.audit;

/** One synchronising access in the source. */
public final class Ordering {
    private final String name;
    private final Weakening weakening;
    private final Call call;
    private final String comment;

    /** Where a call begins in its file, where its receiver ends, and where its arguments begin and it ends. */
    record Call(String file, long line, int start, int receiverEnd, int arguments, int end) {}

    Ordering(String name, Weakening weakening, Call call, String comment) {
        this.name = name;
        this.weakening = weakening;
        this.call = call;
        this.comment = comment;
    }

    /** Its class and method, and a number if the method has several. */
    public String name() {
        return name;
    }

    public String access() {
        return weakening.method();
    }

    public String weakenedTo() {
        return weakening.words();
    }

    /** Its file and line. */
    public String place() {
        return call.file() + ":" + call.line();
    }

    /** The comment above its statement, or "". */
    public String comment() {
        return comment;
    }

    Call call() {
        return call;
    }

    /** Its file's text with this access weakened. */
    String weaken(String text) {
        return text.substring(0, call.start())
                + weakening.call(
                        text.substring(call.start(), call.receiverEnd()),
                        text.substring(call.arguments(), call.end() - 1))
                + text.substring(call.end());
    }

    @Override
    public String toString() {
        return name;
    }
}
