package org.gcref.models.wrong;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.gcref.concurrent.bump.BumpHeap;
import org.gcref.concurrent.copying.Copier;
import org.gcref.concurrent.copying.SemiSpaces;
import org.gcref.models.Fixtures;
import org.gcref.models.judge.Subject;
import org.gcref.spec.Collector;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.HeapView;
import org.gcref.spec.Mutator;
import org.gcref.spec.Option;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;

/** Ways to make a wrong collector out of a right one, from outside it. */
final class Sabotage {
    /** The real words behind each faulty stand-in, which are the ones that a monitor must watch. */
    private static final Map<Object, Object> TARGETS = Collections.synchronizedMap(new WeakHashMap<>());

    private Sabotage() {}

    interface Opener {
        Heap open(Machine machine, int words, Settings settings, HeapObserver observer);
    }

    /** Stands in for a method, and may call the real one with any arguments. */
    interface Interceptor {
        Object call(Object[] arguments, Function<Object[], Object> real);
    }

    record Wrong(Collector base, UnaryOperator<Guarantees> promise, Opener opener) implements Collector {
        Wrong(Collector base, Opener opener) {
            this(base, UnaryOperator.identity(), opener);
        }

        @Override
        public String name() {
            return "wrong";
        }

        @Override
        public String summary() {
            return "A collector with a fault.";
        }

        @Override
        public List<Option> options() {
            return base.options();
        }

        @Override
        public Guarantees guarantees(Settings settings) {
            return promise.apply(base.guarantees(settings));
        }

        @Override
        public Heap open(Machine machine, int words, Settings settings, HeapObserver observer) {
            return opener.open(machine, words, settings, observer);
        }
    }

    static Collector named(String name) {
        return Fixtures.subject(name).collector();
    }

    static Collector copier(Copier.Factory copiers) {
        return new Wrong(
                named("cheney"),
                (machine, words, settings, observer) ->
                        new BumpHeap(machine, words, settings, observer, SemiSpaces.copiedBy(copiers)));
    }

    /** Intercepts one method of the machine's words or signals of this name. */
    static <T> Collector seam(
            String collector, Class<T> type, String name, String method, Function<T, Interceptor> fault) {
        Collector base = named(collector);
        Interceptor factory = (arguments, real) -> {
            T made = type.cast(real.apply(arguments));
            if (!arguments[0].equals(name)) {
                return made;
            }
            T faulty = intercept(type, made, method, fault.apply(made));
            TARGETS.put(faulty, made);
            return faulty;
        };
        String factoryName = type == Words.class ? "words" : "signal";
        return new Wrong(
                base,
                (machine, words, settings, observer) ->
                        base.open(intercept(Machine.class, machine, factoryName, factory), words, settings, observer));
    }

    /** Changes one setting behind the judges' back. */
    static Collector secretly(String collector, String key, String value) {
        Collector base = named(collector);
        return new Wrong(
                base,
                (machine, words, settings, observer) -> base.open(
                        machine,
                        words,
                        new Subject(base, settings).with(key, value).settings(),
                        observer));
    }

    /** Makes each CAS on the named words a read and then a write. */
    static Collector tornCas(String collector, String name) {
        return seam(collector, Words.class, name, "compareAndSet", words -> (given, real) -> {
            boolean equal = words.getVolatile((int) given[0]) == (long) given[1];
            if (equal) {
                words.setVolatile((int) given[0], (long) given[2]);
            }
            return equal;
        });
    }

    static Collector observer(String collector, String method, Interceptor fault) {
        Collector base = named(collector);
        return new Wrong(
                base,
                (machine, words, settings, observer) ->
                        base.open(machine, words, settings, intercept(HeapObserver.class, observer, method, fault)));
    }

    static Collector view(String method, Interceptor fault) {
        Collector base = named("cheney");
        return new Wrong(base, (machine, words, settings, observer) -> {
            Heap heap = base.open(machine, words, settings, observer);
            HeapView view = intercept(HeapView.class, heap.view(), method, fault);
            return intercept(Heap.class, heap, "view", (arguments, real) -> view);
        });
    }

    /** Intercepts one method of every mutator. */
    static Collector mutator(String method, Function<Mutator, Interceptor> fault) {
        Collector base = named("cheney");
        return new Wrong(base, (machine, words, settings, observer) -> {
            Heap heap = base.open(machine, words, settings, observer);
            Map<Mutator, Mutator> wrappers = new ConcurrentHashMap<>();
            HeapView view = intercept(
                    HeapView.class,
                    heap.view(),
                    "mutators",
                    (arguments, real) ->
                            heap.view().mutators().stream().map(wrappers::get).toList());
            return intercept(
                    Heap.class,
                    intercept(Heap.class, heap, "view", (arguments, real) -> view),
                    "attach",
                    (arguments, real) -> wrap((Mutator) real.apply(arguments), method, fault, wrappers));
        });
    }

    private static Mutator wrap(
            Mutator mutator, String method, Function<Mutator, Interceptor> fault, Map<Mutator, Mutator> wrappers) {
        Mutator wrapper = intercept(
                Mutator.class,
                intercept(Mutator.class, mutator, method, fault.apply(mutator)),
                "fork",
                (arguments, real) -> wrap((Mutator) real.apply(arguments), method, fault, wrappers));
        wrappers.put(mutator, wrapper);
        return wrapper;
    }

    private static <T> T intercept(Class<T> type, T target, String name, Interceptor interceptor) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, given) -> {
                    Function<Object[], Object> real = arguments -> {
                        try {
                            return method.invoke(target, arguments);
                        } catch (InvocationTargetException e) {
                            if (e.getCause() instanceof Error error) {
                                throw error;
                            }
                            throw (RuntimeException) e.getCause();
                        } catch (IllegalAccessException e) {
                            throw new IllegalStateException(e);
                        }
                    };
                    if (method.getName().equals("watch") && Proxy.isProxyClass(given[1].getClass())) {
                        given[1] = TARGETS.get(given[1]);
                    }
                    if (method.getName().equals("equals")) {
                        return proxy == given[0];
                    }
                    return method.getName().equals(name) ? interceptor.call(given, real) : real.apply(given);
                }));
    }
}
