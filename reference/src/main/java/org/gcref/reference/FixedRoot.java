package org.gcref.reference;

import org.gcref.spec.qual.Address;

/**
 * An object, and an address that the program knows it by. It is a root that no collection can update, so the object must
 * still be there afterwards (PINS-HOLD, AMBIGUOUS-ROOTS-HOLD).
 */
public record FixedRoot(Node object, @Address int address) {}
