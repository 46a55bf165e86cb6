package org.gcref.models.machine.explore;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.gcref.reference.ReferenceCollector;
import org.gcref.spec.Collector;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.HeapView;
import org.gcref.spec.Layout;
import org.gcref.spec.Mutator;
import org.gcref.spec.Option;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Cell;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Signal;
import org.gcref.spec.machine.Words;

/**
 * The reference behind a lock, with one access of every kind in each store. Stored tokens depend on these accesses, so
 * they must never change. It can collect only while it has one mutator.
 */
public final class FrozenCollector implements Collector {
    private final Collector reference = new ReferenceCollector();

    @Override
    public String name() {
        return "frozen";
    }

    @Override
    public String summary() {
        return "Makes the same accesses in every version.";
    }

    @Override
    public List<Option> options() {
        return List.of(Option.choice("unlock", "How the lock is released.", "release", "volatile"));
    }

    @Override
    public Guarantees guarantees(Settings settings) {
        return Guarantees.of(100, Layout.BREADTH_FIRST);
    }

    @Override
    public Heap open(Machine machine, int words, Settings settings, HeapObserver observer) {
        Heap heap = reference.open(machine, words, Settings.DEFAULTS, observer);
        return new Locked(
                        machine,
                        machine.words("state", 3),
                        machine.signal("stored"),
                        machine.cell("last", ""),
                        settings.text(options().get(0)).equals("volatile"),
                        new HashMap<>())
                .wrap(heap, Heap.class);
    }

    private record Locked(
            Machine machine,
            Words state,
            Signal stored,
            Cell<String> last,
            boolean strong,
            Map<Object, Object> wrappers) {
        <T> T wrap(Object real, Class<T> type) {
            return type.cast(wrappers.computeIfAbsent(
                    List.of(real, type),
                    absent -> Proxy.newProxyInstance(
                            type.getClassLoader(), new Class<?>[] {type}, (self, method, arguments) -> {
                                if (method.getName().equals("equals")) {
                                    return self == arguments[0];
                                }
                                if (method.getName().equals("storeData")) {
                                    synchronise();
                                }
                                try {
                                    Object result = method.invoke(real, arguments);
                                    return method.getName().equals("mutators")
                                            ? ((List<?>) result)
                                                    .stream()
                                                            .map(each -> wrap(each, Mutator.class))
                                                            .toList()
                                            : result instanceof Mutator
                                                    ? wrap(result, Mutator.class)
                                                    : method.getName().equals("view")
                                                            ? wrap(result, HeapView.class)
                                                            : result;
                                } catch (InvocationTargetException e) {
                                    throw e.getCause();
                                }
                            })));
        }

        private void synchronise() {
            state.setOpaque(1, state.getOpaque(1) + state.getAcquire(2));
            while (!state.compareAndSet(0, 0, 1)) {
                state.awaitChange(0, 1);
            }
            state.getAndAdd(2, 1);
            machine.fullFence();
            last.set(last.get() + "s");
            stored.wake();
            stored.await(() -> state.getVolatile(2) > 0);
            if (strong) {
                state.setVolatile(0, 0);
            } else {
                state.setRelease(0, 0);
            }
        }
    }
}
