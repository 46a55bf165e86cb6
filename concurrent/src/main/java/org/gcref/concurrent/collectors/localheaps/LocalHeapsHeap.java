package org.gcref.concurrent.collectors.localheaps;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gcref.concurrent.policy.local.AreaMap;
import org.gcref.concurrent.policy.local.LocalHeapsContext;
import org.gcref.concurrent.policy.local.RememberedProxiesMonitor;
import org.gcref.concurrent.runtime.mutator.BaseHeap;
import org.gcref.concurrent.runtime.mutator.MutatorWorld;
import org.gcref.concurrent.util.ImmutableList;
import org.gcref.spec.Layout;
import org.gcref.spec.Mutator;
import org.gcref.spec.Region;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/** The heap as a whole: its processors, and the global collection, which leaves every survivor global (section 5.4). */
final class LocalHeapsHeap implements BaseHeap {
    private static final ImmutableList<String> FIGURES =
            new ImmutableList<>(List.of("wordsGlobalised", "proxies", "localCollections"));

    private final LocalHeapsContext shared;
    private final MutatorWorld<LocalMutator> world;
    private final Words attached;
    private final Words collections;

    /** The {@link #FIGURES} of the processors that have detached. */
    private final Words retired;

    LocalHeapsHeap(LocalHeapsContext shared) {
        this.shared = shared;
        world = new MutatorWorld<>(shared.machine(), shared.memory());
        attached = shared.machine().words("processors", 1);
        collections = shared.machine().words("global.collections", 1);
        retired = shared.machine().words("retired", FIGURES.size());
        RememberedProxiesMonitor.register(shared);
    }

    @Override
    public Mutator attach(int slots) {
        return world.attach(slots, this::newProcessor);
    }

    LocalMutator newProcessor(int slots) {
        // Atomic: two threads that attach at once must get different numbers, or the judges take their heaps for one.
        return world.add(new LocalMutator(this, shared, 1 + attached.getAndAdd(0, 1), slots));
    }

    void retire(LocalMutator processor) {
        long[] figures = processor.peekFigures();
        for (int index = 0; index < figures.length; index++) {
            // Atomic, so that the statistics are right.
            retired.getAndAdd(index, figures[index]);
        }
    }

    /** For a running processor. Several often find at once that one is needed. */
    void collectUnlessAnotherDoes() {
        long before = collections.get(0);
        world.stopAndRun(() -> {
            if (collections.get(0) == before) {
                collectStopped(0);
            }
        });
    }

    void collectStopped(int request) {
        List<LocalMutator> processors = world.mutators();
        processors.forEach(processor -> processor.blocks().abandon());
        shared.machine().announce(RememberedProxiesMonitor.STOPPED);
        shared.observer().beforeCollection(Scope.FULL);
        shared.trigger().collected(shared.space().collect(world.roots(), request));
        shared.proxyOwners().clear();
        processors.forEach(LocalMutator::renewAllowance);
        collections.set(0, collections.get(0) + 1);
        shared.observer().afterCollection(Layout.UNSPECIFIED);
    }

    /** Makes the view valid. The world must be stopped. */
    void flush() {
        world.mutators().forEach(processor -> processor.blocks().flush());
        shared.machine().announce(RememberedProxiesMonitor.STOPPED);
    }

    @Override
    public MutatorWorld<LocalMutator> world() {
        return world;
    }

    @Override
    public List<Region> regions() {
        return shared.blocks()
                .peekRegions(
                        shared.memory().end(),
                        (start, top, space) -> new Region(
                                start,
                                top,
                                Region.Use.OBJECTS,
                                space == AreaMap.GLOBAL ? 1 : 0,
                                space == AreaMap.AGED ? 1 : 0));
    }

    @Override
    public long ownerOf(@Address int object) {
        return shared.areas().peekOwner(object);
    }

    @Override
    public long ownerOf(Mutator mutator) {
        return ((LocalMutator) mutator).number();
    }

    @Override
    public Map<String, Number> statistics() {
        Map<String, Number> figures = new LinkedHashMap<>();
        for (int index = 0; index < FIGURES.size(); index++) {
            long total = retired.peek(index);
            for (LocalMutator processor : world.peekMutators()) {
                total += processor.peekFigures()[index];
            }
            figures.put(FIGURES.get(index), total);
        }
        figures.put("globalCollections", collections.peek(0));
        figures.putAll(shared.space().statistics(regions()));
        return figures;
    }

    @Override
    public void close() {
        shared.space().close();
    }
}
