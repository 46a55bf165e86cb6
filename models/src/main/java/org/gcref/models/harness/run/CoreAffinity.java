package org.gcref.models.harness.run;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gcref.models.machine.RunThread;

/**
 * Threads that keep to some of the cores, as do the threads that they start.
 *
 * <p>The threads of a checked run take turns. On one core they share its cache and nobody waits for another core to
 * wake, which about doubles their speed. Java cannot ask for that, so Linux's {@code taskset} does. Without it, or with
 * {@code -Dgcref.pin=false}, every thread may run anywhere. No verdict depends on it.
 */
final class CoreAffinity implements Executor {
    /** Where the core that a thread last ran on is in its {@code stat} file, counting from the field after its name. */
    private static final int PROCESSOR_FIELD = 36;

    private static final Path SELF = Path.of("/proc/thread-self");
    private static final List<Integer> ALLOWED = allowed();
    private static final Map<List<Integer>, CoreAffinity> KNOWN = new ConcurrentHashMap<>();

    private final ExecutorService threads;
    private final AtomicInteger takers = new AtomicInteger();

    private CoreAffinity(List<Integer> cores) {
        threads = Executors.newCachedThreadPool(work -> {
            Thread thread = new RunThread(
                    () -> {
                        keepTo(cores);
                        work.run();
                    },
                    "gcref main",
                    null);
            thread.setDaemon(true);
            return thread;
        });
    }

    /** Every core, for real threads that should race. */
    static CoreAffinity all() {
        return KNOWN.computeIfAbsent(ALLOWED, CoreAffinity::new);
    }

    /**
     * Takes so many single cores: those with the fewest takers, from that of the calling thread on. The system has
     * chosen that one, so other processes are likely to have left it free.
     */
    static synchronized List<CoreAffinity> take(int count) {
        int first = Math.max(0, ALLOWED.indexOf(current()));
        List<CoreAffinity> singles = IntStream.range(first, first + ALLOWED.size())
                .mapToObj(
                        index -> KNOWN.computeIfAbsent(List.of(ALLOWED.get(index % ALLOWED.size())), CoreAffinity::new))
                .toList();
        List<CoreAffinity> taken = new ArrayList<>();
        while (taken.size() < count) {
            CoreAffinity core = singles.stream()
                    .min(Comparator.comparingInt(each -> each.takers.get()))
                    .orElse(all());
            core.takers.incrementAndGet();
            taken.add(core);
        }
        return taken;
    }

    void giveBack() {
        takers.decrementAndGet();
    }

    @Override
    public void execute(Runnable work) {
        threads.execute(work);
    }

    Future<?> start(Runnable work) {
        return threads.submit(work);
    }

    private static List<Integer> allowed() {
        List<Integer> cores = new ArrayList<>();
        try {
            Matcher list = Pattern.compile("Cpus_allowed_list:\\s*([0-9,-]+)")
                    .matcher(Files.readString(Path.of("/proc/self/status")));
            if (list.find() && !"false".equals(System.getProperty("gcref.pin"))) {
                for (String range : String.valueOf(list.group(1)).split(",", -1)) {
                    String[] ends = range.split("-", -1);
                    IntStream.rangeClosed(Integer.parseInt(ends[0]), Integer.parseInt(ends[ends.length - 1]))
                            .forEach(cores::add);
                }
            }
            return List.copyOf(cores);
        } catch (IOException | NumberFormatException notLinux) {
            return List.of();
        }
    }

    private static int current() {
        try {
            String stat = Files.readString(SELF.resolve("stat"), StandardCharsets.ISO_8859_1);
            return Integer.parseInt(stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1)[PROCESSOR_FIELD]);
        } catch (IOException | NumberFormatException | IndexOutOfBoundsException unknown) {
            return -1;
        }
    }

    private static void keepTo(List<Integer> cores) {
        if (cores.isEmpty()) {
            return;
        }
        try {
            String list = cores.stream().map(String::valueOf).collect(Collectors.joining(","));
            new ProcessBuilder(
                            "taskset",
                            "-pc",
                            list,
                            String.valueOf(SELF.toRealPath().getFileName()))
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start()
                    .onExit()
                    .join();
        } catch (IOException noTaskset) {
            // The thread runs wherever the system puts it.
        }
    }
}
