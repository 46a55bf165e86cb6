package org.gcref.spec;

import org.gcref.spec.qual.Address;

/** A pointer that a heap keeps under a number: a stable pointer's handle, a finaliser's tag, a count of pins or a hash. */
public record Entry(long number, @Address int pointer) {}
