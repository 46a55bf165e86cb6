package org.gcref.concurrent.policy.local;

import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.qual.Address;

/**
 * The words of a proxy (section 4.1): an indirection in the global heap that leads to a local object, and then its
 * owner's place in the {@link ProxyOwnerTable}. Only whoever holds the owner's heap follows or changes it.
 */
public final class Proxies {
    public static final int WORDS = 2;

    private Proxies() {}

    /** Fills in a proxy that no other thread can reach yet. */
    public static void create(HeapMemory memory, @Address int proxy, @Address int target, int owner) {
        memory.set(proxy, Header.proxy(target, WORDS));
        memory.set(Addresses.plus(proxy, 1), owner);
    }

    public static int owner(HeapMemory memory, @Address int proxy) {
        return (int) memory.get(Addresses.plus(proxy, 1));
    }

    /** Follows a local object that has moved. Opaque: others read the header, but only to see that it is a proxy. */
    static void retarget(HeapMemory memory, @Address int proxy, @Address int target) {
        memory.setOpaque(proxy, Header.proxy(target, WORDS));
    }

    /** Makes a proxy a plain indirection to an object that has been globalised, with all that it needs. */
    public static void resolve(HeapMemory memory, @Address int proxy, @Address int global) {
        // Release: pairs with the acquire of a header in the mutator, so the object is whole before others can reach
        // it.
        memory.setRelease(proxy, Header.indirection(global, WORDS));
    }
}
