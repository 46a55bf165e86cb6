package org.gcref.concurrent.memory;

import org.gcref.spec.qual.Address;

/** Something to do with the object at an address. */
@FunctionalInterface
public interface AddressConsumer {
    void accept(@Address int object);
}
