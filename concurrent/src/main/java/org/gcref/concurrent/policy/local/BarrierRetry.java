package org.gcref.concurrent.policy.local;

import org.gcref.spec.qual.Address;

/**
 * An operation cannot go on without a safepoint: it has met another processor's proxy, or its barrier has no memory. It
 * has had no effect yet, so it is begun again from its slots once the cause is gone.
 */
public final class BarrierRetry extends RuntimeException {
    private final @Address int proxy;

    /** The proxy that was met, or null for lack of memory. */
    public BarrierRetry(@Address int proxy) {
        super(null, null, false, false);
        this.proxy = proxy;
    }

    public @Address int proxy() {
        return proxy;
    }
}
