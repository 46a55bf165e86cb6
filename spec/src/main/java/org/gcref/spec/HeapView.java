package org.gcref.spec;

import java.util.List;
import org.gcref.spec.qual.Address;

/**
 * A heap's raw state. The judges decode it themselves, so they need not trust the collector's reading of it. Nothing
 * here synchronises or reaches a safepoint.
 */
public interface HeapView {
    /** One word of object space. May be called at any time. */
    long word(@Address int address);

    /** What every word is used for, in address order. Valid while the world is stopped. */
    List<Region> regions();

    /** The attached mutators, oldest first, which is the order of the roots. Valid while the world is stopped. */
    List<? extends Mutator> mutators();
}
