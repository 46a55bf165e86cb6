package org.gcref.models.machine;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds where in a collector a thread is. That is slow, so it is done for a failure, or in a run that repeats one. */
public final class Sites {
    /** How many frames say where something happened: a lock's own line says little without its caller. */
    private static final int FRAMES = 3;

    /** The JDK and the judges, though not a collector or a program that is kept among their tests. */
    private static final Pattern OUTSIDE = Pattern.compile(
            "(java|jdk|com\\.sun|org\\.junit)\\..*|org\\.gcref\\.spec\\..*|org\\.gcref\\.models\\.(?!.*(Test|Collector)\\b).*");

    /** Methods that only pass an access on. */
    private static final Pattern FORWARDING = Pattern.compile(
            ".*OutOfLine\\.call|.*Memory\\.((get|set)(Pointer)?(Opaque|Acquire|Release|Volatile)?|compareAndSet|awaitChange|copy|clear|discard)");

    private static final Map<String, Boolean> IS_OUTSIDE = new ConcurrentHashMap<>();

    private Sites() {}

    /** The innermost line, as {@code File.java:12}; or "". */
    public static String innermost() {
        return innermost(new Throwable());
    }

    /** The same, of where something was thrown. */
    public static String innermost(Throwable thrown) {
        return lines(thrown.getStackTrace()).findFirst().orElse("");
    }

    /** Whether a collector has thrown something itself, and no judge has. */
    public static boolean isThrownByCollector(Throwable thrown) {
        return Arrays.stream(thrown.getStackTrace())
                .map(StackTraceElement::getClassName)
                .filter(name -> !name.startsWith("org.gcref.spec.") && !name.startsWith("java."))
                .limit(1)
                .anyMatch(name -> !isOutside(name));
    }

    /** The innermost few lines of the calling thread. */
    public static String here() {
        return of(new Throwable());
    }

    /** The same, of where something was thrown. */
    public static String of(Throwable thrown) {
        return of(thrown.getStackTrace());
    }

    /** The same, of another thread. */
    public static String of(Thread thread) {
        return of(thread.getStackTrace());
    }

    private static String of(StackTraceElement[] frames) {
        return lines(frames).distinct().limit(FRAMES).collect(Collectors.joining(", from "));
    }

    /** Lines in brackets, to follow what happened at them; nothing if there are none. */
    public static String suffix(String lines) {
        return lines.isEmpty() ? "" : " (" + lines + ")";
    }

    private static Stream<String> lines(StackTraceElement[] frames) {
        List<StackTraceElement> own = Arrays.stream(frames)
                .filter(frame -> frame.getFileName() != null
                        && !isOutside(frame.getClassName())
                        && !FORWARDING
                                .matcher(frame.getClassName() + "." + frame.getMethodName())
                                .matches())
                .toList();
        return IntStream.range(0, own.size())
                .filter(index -> index == 0 || !isLambdaOf(own.get(index - 1), own.get(index)))
                .mapToObj(own::get)
                .map(frame -> frame.getFileName() + ":" + frame.getLineNumber());
    }

    private static boolean isOutside(String className) {
        return IS_OUTSIDE.computeIfAbsent(className, OUTSIDE.asMatchPredicate()::test);
    }

    /** The line that hands a lambda to the machine adds nothing to a line in it. */
    private static boolean isLambdaOf(StackTraceElement inner, StackTraceElement outer) {
        return inner.getClassName().equals(outer.getClassName())
                && inner.getMethodName().startsWith("lambda$" + outer.getMethodName() + "$");
    }
}
