package org.gcref.models.mutation.audit;

import java.util.Optional;
import java.util.stream.Stream;

/** What an ordering of the seam is replaced by. */
enum Weakening {
    VOLATILE_READ("getVolatile", "an acquire", "%s.getAcquire(%s)"),
    VOLATILE_WRITE("setVolatile", "a release", "%s.setRelease(%s)"),
    ACQUIRE("getAcquire", "opaque", "%s.getOpaque(%s)"),
    POINTER_ACQUIRE("getPointerAcquire", "opaque", "%s.getPointerOpaque(%s)"),
    RELEASE("setRelease", "opaque", "%s.setOpaque(%s)"),
    CAS("compareAndSet"),
    ADD("getAndAdd"),
    SWAP("getAndSet"),
    FULL_FENCE("fullFence", "nothing", ""),
    ACQUIRE_FENCE("acquireFence", "nothing", ""),
    RELEASE_FENCE("releaseFence", "nothing", "");

    private final String method;
    private final String words;
    private final String template;

    Weakening(String method, String words, String template) {
        this.method = method;
        this.words = words;
        this.template = template;
    }

    Weakening(String method) {
        this(
                method,
                "a read and a write",
                NonAtomic.class.getName() + "." + method + "(%1$s::getAcquire, %1$s::setRelease, %2$s)");
    }

    static Optional<Weakening> of(String method) {
        return Stream.of(values())
                .filter(weakening -> weakening.method.equals(method))
                .findFirst();
    }

    String method() {
        return method;
    }

    String words() {
        return words;
    }

    /** The weaker call, as source text. */
    String call(String receiver, String arguments) {
        return template.formatted(receiver, arguments);
    }
}
