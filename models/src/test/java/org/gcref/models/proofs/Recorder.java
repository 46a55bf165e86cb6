package org.gcref.models.proofs;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.gcref.models.machine.explore.Explorer;
import org.gcref.models.machine.explore.Search;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;

/**
 * Notes every access that a run makes through its machine. The explorer's threads take turns, so the order is the run's
 * own.
 */
final class Recorder {
    private final List<Event> events = new ArrayList<>();
    private final List<Thread> threads = new ArrayList<>();

    /**
     * An access, or with the array "" an announced step.
     *
     * @param word what the word holds afterwards
     */
    record Event(int thread, String array, String method, int index, boolean failed, long word) {
        String by() {
            return "Thread" + thread;
        }
    }

    /** The different traces that a search of a body gives, under sequential consistency. */
    static Set<List<Event>> traces(Search search, Consumer<Machine> body) {
        Set<List<Event>> traces = new LinkedHashSet<>();
        Explorer.explore(
                search.sequentiallyConsistent(),
                "tie",
                machine -> {
                    Recorder recorder = new Recorder();
                    body.accept(recorder.around(machine));
                    traces.add(recorder.events);
                },
                step -> {});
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
                events.add(new Event(thread(), "", (String) arguments[0], 0, false, 0));
            }
            return result instanceof Words words ? around((String) arguments[0], words) : result;
        });
    }

    private Words around(String name, Words real) {
        return proxy(Words.class, (self, method, arguments) -> {
            if (method.isDefault()) {
                return InvocationHandler.invokeDefault(self, method, arguments);
            }
            Object result = call(method, real, arguments);
            if (method.getName().matches("(get|set|compare).*")) {
                int index = (int) arguments[0];
                events.add(new Event(
                        thread(), name, method.getName(), index, Boolean.FALSE.equals(result), real.peek(index)));
            }
            return result;
        });
    }

    private int thread() {
        if (!threads.contains(Thread.currentThread())) {
            threads.add(Thread.currentThread());
        }
        return threads.indexOf(Thread.currentThread());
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
