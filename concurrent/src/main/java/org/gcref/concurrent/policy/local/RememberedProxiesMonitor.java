package org.gcref.concurrent.policy.local;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.gcref.concurrent.policy.block.BlockDescriptors;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;
import org.gcref.spec.qual.Address;

/** The monitor for PROXIES-REMEMBERED. It finds the proxies by scanning the global blocks. */
public record RememberedProxiesMonitor(LocalHeapsContext shared) {
    /** Announced while the world is stopped, once every descriptor is up to date. */
    public static final String STOPPED = "global.stopped";

    public static void register(LocalHeapsContext shared) {
        shared.machine()
                .monitor(Invariant.PROXIES_REMEMBERED, STOPPED, new RememberedProxiesMonitor(shared)::remembered);
    }

    private Optional<String> remembered() {
        Map<Long, Long> owners = new HashMap<>();
        for (LocalHeap heap : shared.proxyOwners().peek()) {
            heap.proxies()
                    .peek()
                    .forEach(proxy -> owners.put(proxy, heap.place().peek(0) - 1));
        }
        BlockDescriptors blocks = shared.blocks();
        for (int block = 0; block < blocks.count(); block++) {
            for (@Address int at = blocks.start(block);
                    blocks.peekState(block) == BlockDescriptors.state(AreaMap.GLOBAL, false)
                            && at < blocks.peekTop(block); ) {
                long header = shared.memory().peek(at);
                if (Header.isProxy(header)
                        && owners.getOrDefault((long) at, -1L)
                                != shared.memory().peek(Addresses.plus(at, 1))) {
                    return Optional.of("the proxy at " + at + " is not in its owner's remembered set");
                }
                at = Addresses.plus(at, Math.max(1, Header.extent(header)));
            }
        }
        return Optional.empty();
    }
}
