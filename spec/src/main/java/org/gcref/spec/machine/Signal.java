package org.gcref.spec.machine;

import java.util.function.BooleanSupplier;

/** A place to wait for a condition over any number of words. Whoever makes the condition true must {@link #wake}. */
public interface Signal {
    /**
     * Returns once the condition has been seen to hold. It must only read, and is tested again after every wake.
     * Nothing may depend on a test that has failed.
     *
     * @throws HaltedException if the machine halts first
     */
    void await(BooleanSupplier condition);

    /** Makes every waiting thread test its condition again. */
    void wake();
}
