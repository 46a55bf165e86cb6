package org.gcref.concurrent.memory;

import org.gcref.spec.qual.Address;

/** A question that a collector answers about the object, or the indirection, at an address. */
@FunctionalInterface
public interface AddressPredicate {
    AddressPredicate ALWAYS = object -> true;

    boolean test(@Address int object);
}
