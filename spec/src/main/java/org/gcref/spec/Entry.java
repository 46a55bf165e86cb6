package org.gcref.spec;

import org.gcref.spec.qual.Address;

/** A pointer that a heap keeps under a number: a stable pointer's handle, or a finaliser's tag. */
public record Entry(long number, @Address int pointer) {}
