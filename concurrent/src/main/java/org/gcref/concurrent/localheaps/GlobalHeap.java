package org.gcref.concurrent.localheaps;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gcref.concurrent.runtime.Fixed;
import org.gcref.concurrent.runtime.World;
import org.gcref.concurrent.runtime.WorldHeap;
import org.gcref.spec.Layout;
import org.gcref.spec.Mutator;
import org.gcref.spec.Region;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/** The heap as a whole: its processors, and the global collection, which leaves every survivor global (section 5.4). */
final class GlobalHeap implements WorldHeap {
    private static final Fixed<String> FIGURES = new Fixed<>(List.of("wordsGlobalised", "proxies", "localCollections"));

    private final Shared shared;
    private final World<Processor> world;
    private final Words attached;
    private final Words collections;

    /** The {@link #FIGURES} of the processors that have detached. */
    private final Words retired;

    GlobalHeap(Shared shared) {
        this.shared = shared;
        world = new World<>(shared.machine(), shared.memory());
        attached = shared.machine().words("processors", 1);
        collections = shared.machine().words("global.collections", 1);
        retired = shared.machine().words("retired", FIGURES.size());
        ProxyCheck.register(shared);
    }

    @Override
    public Mutator attach(int slots) {
        world.safepoints().enter();
        Processor processor = newProcessor(slots);
        processor.resumed();
        return processor;
    }

    Processor newProcessor(int slots) {
        // Atomic: two threads that attach at once must get different numbers, or the judges take their heaps for one.
        return world.add(new Processor(this, shared, 1 + attached.getAndAdd(0, 1), slots));
    }

    void retire(Processor processor) {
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
        List<Processor> processors = world.mutators();
        processors.forEach(processor -> processor.blocks().abandon());
        shared.machine().announce(ProxyCheck.STOPPED);
        shared.observer().beforeCollection(Scope.FULL);
        shared.growth().collected(shared.space().collect(world.roots(), request));
        shared.directory().clear();
        processors.forEach(Processor::renewAllowance);
        collections.set(0, collections.get(0) + 1);
        shared.observer().afterCollection(Layout.UNSPECIFIED);
    }

    /** Makes the view valid. The world must be stopped. */
    void flush() {
        world.mutators().forEach(processor -> processor.blocks().flush());
        shared.machine().announce(ProxyCheck.STOPPED);
    }

    @Override
    public World<Processor> world() {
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
                                space == Areas.GLOBAL ? 1 : 0,
                                space == Areas.AGED ? 1 : 0));
    }

    @Override
    public long ownerOf(@Address int object) {
        return shared.areas().peekOwner(object);
    }

    @Override
    public long ownerOf(Mutator mutator) {
        return ((Processor) mutator).number();
    }

    @Override
    public Map<String, Number> statistics() {
        Map<String, Number> figures = new LinkedHashMap<>();
        for (int index = 0; index < FIGURES.size(); index++) {
            long total = retired.peek(index);
            for (Processor processor : world.peekMutators()) {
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
