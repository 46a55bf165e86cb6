package org.gcref.concurrent.localheaps;

import org.gcref.concurrent.parallel.RememberedObjects;
import org.gcref.concurrent.runtime.HeapMemory;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Signal;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/**
 * What other processors see of a local heap: who holds it, its mailbox, and its remembered set, which has every proxy
 * that leads into it (PROXIES-REMEMBERED). It outlives a processor that detaches, until the next global collection.
 *
 * @param changed woken when a request is answered or the heap becomes vacant
 * @param place one more than its place in the directory, or 0
 */
record LocalHeap(Tenure tenure, Mailbox mailbox, Signal changed, RememberedObjects proxies, Words place) {
    static LocalHeap create(Machine machine) {
        Signal changed = machine.signal("a reply, or the owner going idle");
        return new LocalHeap(
                new Tenure(machine, changed),
                new Mailbox(machine, changed),
                changed,
                new RememberedObjects(machine, "proxies"),
                machine.words("directory.place", 1));
    }

    /** Makes a proxy at an address in the global heap. The caller holds this heap. */
    void addProxy(Shared shared, @Address int proxy, @Address int target) {
        if (place.get(0) == 0) {
            place.set(0, 1L + shared.directory().add(this));
        }
        Proxies.create(shared.memory(), proxy, target, (int) place.get(0) - 1);
        proxies.add(proxy);
    }

    boolean owns(HeapMemory memory, @Address int proxy) {
        return Proxies.owner(memory, proxy) == place.get(0) - 1;
    }

    /** Waits, idle, until a request has been answered or the caller could take the heap over. */
    void awaitReply(long request) {
        changed.await(() -> mailbox.isAnswered(request) || tenure.isVacant());
    }

    void forgetProxies() {
        place.set(0, 0);
        proxies.drain();
        mailbox.answer(resolved -> {});
    }
}
