package org.gcref.concurrent.runtime;

import org.gcref.spec.qual.Address;

/** A question that a collector answers about the object, or the indirection, at an address. */
@FunctionalInterface
public interface AddressTest {
    AddressTest ALWAYS = object -> true;

    boolean test(@Address int object);
}
