package hotspot;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;

/** For a wrong adapter: stores a pointer by copying its bits, so that the collector's write barrier does not run. */
final class RawStore {
    private static final MethodHandle GET = unsafe("getInt", Object.class, long.class);
    private static final MethodHandle PUT = unsafe("putInt", Object.class, long.class, int.class);

    /** The layout of an array with compressed pointers. */
    private static final long FIRST_BYTE = 16;

    private RawStore() {}

    private static MethodHandle unsafe(String name, Class<?>... parameters) {
        try {
            Class<?> type = Class.forName("sun.misc.Unsafe");
            Field instance = type.getDeclaredField("theUnsafe");
            instance.setAccessible(true);
            return MethodHandles.lookup()
                    .unreflect(type.getMethod(name, parameters))
                    .bindTo(instance.get(null));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    static void store(Object[] fields, int index, Object value) {
        try {
            int bits = (int) GET.invokeExact((Object) new Object[] {value}, FIRST_BYTE);
            PUT.invokeExact((Object) fields, FIRST_BYTE + (long) index * Integer.BYTES, bits);
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }
}
