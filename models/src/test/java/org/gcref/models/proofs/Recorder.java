package org.gcref.models.proofs;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gcref.models.machine.explore.Exploration;
import org.gcref.models.machine.explore.Explorer;
import org.gcref.models.machine.explore.Search;
import org.gcref.spec.machine.Cell;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Signal;
import org.gcref.spec.machine.Words;

/**
 * Notes every access, fence and wake that a run makes through its machine, between the announcements "begin" and "end".
 * The explorer's threads take turns, so the order is the run's own.
 */
final class Recorder {
    private static final Pattern MARK = Pattern.compile("mark (\\S+) (-?[0-9]+)");

    private final List<Event> events = new ArrayList<>();
    private final List<Thread> threads = new ArrayList<>(List.of(Thread.currentThread()));
    private final Map<String, Integer> arrays = new HashMap<>();
    private boolean recording;

    /**
     * Where an access goes.
     *
     * @param array its name, or that of a signal, a cell or a mark
     * @param number how many of that name were made before it
     */
    record Place(String array, int number, int index) {}

    /**
     * An access, a fence, or an announcement of the form "mark NAME NUMBER". A signal is a word that counts its wakes, and a
     * cell one that counts its stores.
     *
     * @param callers each as {@code Class.method}, the innermost first, up to the test's own code
     */
    record Event(int thread, List<String> callers, String kind, Mode mode, Place place, long before, long after) {}

    /**
     * The different traces that a search of a body gives, under sequential consistency, each up to any point at which it
     * fails. {@code broken} hears if the search fails, gives up or records nothing.
     */
    static Set<List<Event>> traces(Search search, Consumer<Machine> body, Consumer<String> broken) {
        Set<List<Event>> traces = new LinkedHashSet<>();
        Exploration exploration = Explorer.explore(
                search.sequentiallyConsistent(),
                "tie",
                machine -> {
                    Recorder recorder = new Recorder();
                    try {
                        body.accept(recorder.around(machine));
                    } finally {
                        traces.add(List.copyOf(recorder.events));
                    }
                },
                step -> {});
        if (exploration.counterexample() != null) {
            broken.accept(
                    "a recorded run fails: " + exploration.counterexample().cause());
        } else if (!exploration.finished() || traces.stream().allMatch(List::isEmpty)) {
            broken.accept("the recording is empty, or has been given up");
        }
        return traces;
    }

    /** The collector's own monitors are left out, so that nothing but the tie can object to a trace. */
    private Machine around(Machine real) {
        return proxy(Machine.class, (self, method, arguments) -> {
            if (Set.of("monitor", "watch").contains(method.getName())) {
                return null;
            }
            Object result = call(method, real, arguments);
            if (method.getName().equals("announce")) {
                announced((String) arguments[0]);
            } else if (method.getName().endsWith("Fence")) {
                note(
                        method.getName().equals("fullFence") ? "fence" : method.getName(),
                        Mode.VOLATILE,
                        new Place("fence", 0, 0),
                        0,
                        0);
            } else if (result instanceof Words || result instanceof Signal || result instanceof Cell) {
                String name = (String) arguments[0];
                Place place = new Place(name, arrays.merge(name, 1, Integer::sum) - 1, 0);
                return result instanceof Words words
                        ? around(place, words)
                        : result instanceof Signal signal ? around(place, signal) : around(place, (Cell<?>) result);
            }
            return result;
        });
    }

    private void announced(String step) {
        recording = step.equals("begin") || (recording && !step.equals("end"));
        Matcher mark = MARK.matcher(step);
        if (mark.matches()) {
            note("mark", Mode.PLAIN, new Place(mark.group(1), 0, 0), 0, Long.parseLong(mark.group(2)));
        }
    }

    private Words around(Place array, Words real) {
        Map<Integer, Long> known = new HashMap<>();
        return proxy(Words.class, (self, method, arguments) -> {
            if (method.isDefault()) {
                return InvocationHandler.invokeDefault(self, method, arguments);
            }
            Object result = call(method, real, arguments);
            String name = method.getName();
            if (name.matches("(get|set|compare).*")) {
                int index = (int) arguments[0];
                long after = real.peek(index);
                String kind = name.startsWith("set")
                        ? "write"
                        : name.contains("And") && !Boolean.FALSE.equals(result) ? "update" : "read";
                long before = result instanceof Long read
                        ? read
                        : kind.equals("update")
                                ? (long) arguments[1]
                                : kind.equals("read") ? after : known.getOrDefault(index, 0L);
                known.put(index, after);
                note(kind, mode(name), new Place(array.array(), array.number(), index), before, after);
            } else if (name.equals("copy") || name.equals("fill")) {
                note(
                        name,
                        Mode.PLAIN,
                        new Place(array.array(), array.number(), (int) arguments[name.equals("copy") ? 1 : 0]),
                        0,
                        0);
            }
            return result;
        });
    }

    private static Mode mode(String method) {
        return switch (method) {
            case "get", "set" -> Mode.PLAIN;
            case "getOpaque", "setOpaque" -> Mode.OPAQUE;
            case "getAcquire", "setRelease" -> Mode.ORDERED;
            default -> Mode.VOLATILE;
        };
    }

    private Signal around(Place place, Signal real) {
        return new Signal() {
            private long wakes;

            @Override
            public void await(BooleanSupplier condition) {
                real.await(() -> {
                    note("read", Mode.VOLATILE, place, wakes, wakes);
                    return condition.getAsBoolean();
                });
            }

            @Override
            public void wake() {
                real.wake();
                note("update", Mode.VOLATILE, place, wakes, ++wakes);
            }
        };
    }

    private Object around(Place place, Cell<?> real) {
        long[] stores = {0};
        return proxy(Cell.class, (self, method, arguments) -> {
            Object result = call(method, real, arguments);
            if (!method.getName().equals("peek")) {
                boolean sets = method.getName().equals("set");
                note(sets ? "write" : "read", Mode.VOLATILE, place, stores[0], sets ? ++stores[0] : stores[0]);
            }
            return result;
        });
    }

    private void note(String kind, Mode mode, Place place, long before, long after) {
        if (!recording) {
            return;
        }
        if (!threads.contains(Thread.currentThread())) {
            threads.add(Thread.currentThread());
        }
        List<String> callers = StackWalker.getInstance()
                .walk(frames -> frames.takeWhile(frame -> !frame.getClassName().startsWith(Bodies.class.getName()))
                        .filter(frame -> frame.getClassName().startsWith("org.gcref.concurrent."))
                        .limit(4)
                        .map(frame -> frame.getClassName().replaceAll(".*\\.", "") + "."
                                + frame.getMethodName().replaceFirst("lambda\\$(\\w+)\\$.*", "$1"))
                        .toList());
        events.add(new Event(threads.indexOf(Thread.currentThread()), callers, kind, mode, place, before, after));
    }

    private static <T> T proxy(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
    }

    private static Object call(Method method, Object target, Object[] arguments) throws Throwable {
        try {
            return method.invoke(target, arguments);
        } catch (InvocationTargetException e) {
            throw e.getCause();
        }
    }
}
