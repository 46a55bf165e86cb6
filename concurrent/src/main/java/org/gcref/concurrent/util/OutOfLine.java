package org.gcref.concurrent.util;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.function.BooleanSupplier;

/**
 * Keeps a slow path out of its fast path's compiled code. The JIT inlines any call that has been made a hundred times, and then
 * finds the fast path too large to inline into its callers. It cannot see through a method handle that is not a constant.
 */
public final class OutOfLine {
    private static final OutOfLine CALLER = new OutOfLine();

    private final MethodHandle getAsBoolean;

    private OutOfLine() {
        try {
            getAsBoolean = MethodHandles.publicLookup()
                    .findVirtual(BooleanSupplier.class, "getAsBoolean", MethodType.methodType(boolean.class));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(e.toString(), e);
        }
    }

    public static boolean call(BooleanSupplier slowPath) {
        try {
            return (boolean) CALLER.getAsBoolean.invokeExact(slowPath);
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable checked) {
            throw new IllegalStateException(checked);
        }
    }
}
