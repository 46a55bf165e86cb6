package org.gcref.concurrent.policy.local;

import org.gcref.concurrent.barrier.RememberedSet;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Signal;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/**
 * What other processors see of a local heap: who holds it, its mailbox, and its remembered set, which has every proxy
 * that leads into it (PROXIES-REMEMBERED). It outlives a processor that detaches, until the next global collection.
 *
 * @param changed woken when a request is answered or the heap becomes vacant
 * @param place one more than its place in the {@link ProxyOwnerTable}, or 0
 */
public record LocalHeap(
        HeapOwnership ownership, RequestMailbox mailbox, Signal changed, RememberedSet proxies, Words place) {
    public static LocalHeap create(Machine machine) {
        Signal changed = machine.signal("a reply, or the owner going idle");
        return new LocalHeap(
                new HeapOwnership(machine, changed),
                new RequestMailbox(machine, changed),
                changed,
                new RememberedSet(machine, "proxies"),
                machine.words("directory.place", 1));
    }

    /** Makes a proxy at an address in the global heap. The caller holds this heap. */
    void addProxy(LocalHeapsContext shared, @Address int proxy, @Address int target) {
        if (place.get(0) == 0) {
            place.set(0, 1L + shared.proxyOwners().add(this));
        }
        Proxies.create(shared.memory(), proxy, target, (int) place.get(0) - 1);
        proxies.add(proxy);
    }

    public boolean owns(HeapMemory memory, @Address int proxy) {
        return Proxies.owner(memory, proxy) == place.get(0) - 1;
    }

    /** Waits, idle, until a request has been answered or the caller could take the heap over. */
    public void awaitReply(long request) {
        changed.await(() -> mailbox.isAnswered(request) || ownership.isVacant());
    }

    void forgetProxies() {
        place.set(0, 0);
        proxies.drain();
        mailbox.answer(resolved -> {});
    }
}
