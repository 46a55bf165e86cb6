package org.gcref.models.external.protocol;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.program.BadInput;
import org.gcref.spec.machine.HaltedException;

/**
 * One process, and its three streams. Threads of its own serve them, so that no wait for it is without a time limit.
 */
final class AdapterProcess {
    /** The longest line, in bytes, but for the replies of version 2. */
    private static final int MAX_LINE = 1024;

    private static final int MAX_REPLY = 1 << 24;

    /** The status of a process that has found its own threads deadlocked. */
    private static final int DEADLOCK = 124;

    private static final int ERROR_BYTES = 2000;
    private static final int WAITING_LINES = 1 << 14;
    private static final Duration GRACE = Duration.ofMillis(500);
    private static final Duration LAST_WORDS = Duration.ofSeconds(1);

    /** The statuses of a process that SIGINT, SIGKILL or SIGTERM has ended. */
    private static final Set<Integer> SIGNALLED = Set.of(130, 137, 143);

    /** No line has a line end in it, so these are none. */
    private static final String ENDED = "\nended";

    private static final String TOO_LONG = "\nlong ";

    /** The variable of the environment by which all that it starts can be found, even once they are orphans. */
    private static final String MARK = "GCREF_ADAPTER";

    private static final Duration BETWEEN_LOOKS = Duration.ofMillis(200);

    private final String identity = UUID.randomUUID().toString();
    private final Process process;
    private final BlockingQueue<String> requests = new LinkedBlockingQueue<>();
    private final BlockingQueue<String> replies = new ArrayBlockingQueue<>(WAITING_LINES);
    private final StringBuilder errors = new StringBuilder();
    private final Future<?> errorReader;
    private final List<Future<?>> pumps;

    /** The processes that it has started. They are noted early, since they cannot be found once it has died. */
    private final Set<ProcessHandle> descendants = ConcurrentHashMap.newKeySet();

    private volatile int longestLine = MAX_LINE;

    /** It has ended, or has been silent for too long. */
    static final class Gone extends Exception {
        private final boolean silent;
        private final boolean deadlocked;

        private Gone(String message, boolean silent, boolean deadlocked) {
            super(message, null, false, false);
            this.silent = silent;
            this.deadlocked = deadlocked;
        }

        boolean isHang() {
            return silent || deadlocked;
        }

        boolean isSilent() {
            return silent;
        }
    }

    private interface Pump {
        void run() throws IOException, InterruptedException;
    }

    @SuppressWarnings({"nullness:method.invocation", "nullness:methodref.receiver.bound"
    }) // The pumps use only the fields above them.
    AdapterProcess(List<String> command, ExecutorService threads) {
        try {
            ProcessBuilder builder = new ProcessBuilder(command);
            builder.environment().put(MARK, identity);
            process = builder.start();
        } catch (IOException e) {
            throw new BadInput("gcref: cannot start '" + command.get(0) + "': "
                    + String.valueOf(e.getMessage()).replaceFirst(".*error[=:] ?\\d+,? ?", ""));
        }
        errorReader = start(threads, this::readErrors);
        pumps = List.of(start(threads, this::write), start(threads, this::read));
    }

    private static Future<?> start(ExecutorService threads, Pump pump) {
        return threads.submit(() -> {
            try {
                pump.run();
            } catch (IOException | InterruptedException over) {
                // The process has ended, and whoever waits for a reply learns of that.
            }
        });
    }

    private void write() throws IOException, InterruptedException {
        try (OutputStream input = process.getOutputStream()) {
            while (true) {
                input.write(requests.take().getBytes(StandardCharsets.UTF_8));
                input.flush();
            }
        }
    }

    private void read() throws IOException, InterruptedException {
        try (InputStream output = process.getInputStream()) {
            byte[] chunk = new byte[1 << 13];
            byte[] line = new byte[MAX_LINE];
            int length = 0;
            for (int count = output.read(chunk); count >= 0; count = output.read(chunk)) {
                for (int at = 0; at < count; at++) {
                    if (chunk[at] == '\n') {
                        replies.put(new String(line, 0, length, StandardCharsets.UTF_8).strip());
                        length = 0;
                    } else if (length == longestLine) {
                        replies.put(TOO_LONG + new String(line, StandardCharsets.UTF_8));
                        return;
                    } else {
                        line = length < line.length ? line : Arrays.copyOf(line, 2 * length);
                        line[length++] = chunk[at];
                    }
                }
            }
        } finally {
            replies.put(ENDED);
        }
    }

    private void readErrors() throws IOException {
        try (Reader stream = new InputStreamReader(process.getErrorStream(), StandardCharsets.UTF_8)) {
            char[] chunk = new char[ERROR_BYTES];
            for (int count = stream.read(chunk); count >= 0; count = stream.read(chunk)) {
                synchronized (errors) {
                    errors.append(chunk, 0, count).delete(0, Math.max(0, errors.length() - ERROR_BYTES));
                }
            }
        }
    }

    /** Lets its lines be as long as a digest or the coverage needs. */
    void allowLongLines() {
        longestLine = MAX_REPLY;
    }

    void send(String lines) {
        requests.add(lines);
    }

    /** The next line of its output. */
    String receive(Duration patience) throws Gone {
        String line;
        try {
            line = await(patience);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new HaltedException(e);
        }
        if (line == null || line.equals(ENDED)) {
            throw gone(line == null, patience);
        }
        if (line.startsWith(TOO_LONG)) {
            throw malformed(
                    line.substring(TOO_LONG.length()),
                    "a line has at most " + longestLine + " bytes, and ends with a newline");
        }
        return line;
    }

    /** The next line; null if none comes. A child may hold the pipe open, so the process itself is watched too. */
    private @Nullable String await(Duration patience) throws InterruptedException {
        for (long left = patience.toMillis(); left > 0; left -= BETWEEN_LOOKS.toMillis()) {
            boolean ended = !process.isAlive();
            String line = replies.poll(Math.min(left, BETWEEN_LOOKS.toMillis()), TimeUnit.MILLISECONDS);
            if (line != null || ended) {
                return line != null ? line : ENDED;
            }
        }
        return process.isAlive() ? null : ENDED;
    }

    private Gone gone(boolean silent, Duration patience) {
        String how = silent
                ? Connection.SILENT + patience.toMillis() + " ms"
                : endsSoon(process.onExit())
                        ? "the process ended with status " + process.exitValue()
                        : "the process closed its output";
        endsSoon(silent ? CompletableFuture.completedFuture(true) : errorReader);
        if (!process.isAlive() && SIGNALLED.contains(process.exitValue())) {
            // If the signal was meant for gcref too, this gives it time to arrive, so that no crash is reported.
            endsSoon(new CompletableFuture<>());
        }
        boolean deadlocked = !process.isAlive() && process.exitValue() == DEADLOCK;
        kill();
        synchronized (errors) {
            String said = errors.toString().strip();
            return new Gone(
                    how
                            + (said.isEmpty()
                                    ? ""
                                    : ". Its standard error ends:\n"
                                            + printable(said).indent(4).stripTrailing()),
                    silent,
                    deadlocked);
        }
    }

    /** How it has ended, if it is about to and not with status 0. */
    Optional<Gone> crash() {
        return ends(process.onExit(), LAST_WORDS) && process.exitValue() != 0
                ? Optional.of(gone(false, Duration.ZERO))
                : Optional.empty();
    }

    private static boolean endsSoon(Future<?> ending) {
        return ends(ending, GRACE);
    }

    private static boolean ends(Future<?> ending, Duration within) {
        try {
            ending.get(within.toMillis(), TimeUnit.MILLISECONDS);
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        } catch (ExecutionException | TimeoutException notYet) {
            return false;
        }
    }

    /** The error for a line that the protocol does not allow. */
    static BadInput malformed(String line, String hint) {
        return new BadInput("gcref: the process said '" + excerpt(line) + "'; " + hint + " (see docs/protocol.md)");
    }

    static String excerpt(String line) {
        return printable(line.length() > 80 ? line.substring(0, 80) + "..." : line);
    }

    /** Text from the process, with nothing in it that a terminal would obey. */
    static String printable(String text) {
        return text.replaceAll("[\\p{Cc}&&[^\n\t]]", "?");
    }

    void noteDescendants() {
        process.descendants().forEach(descendants::add);
    }

    /** Only Linux shows another process's environment. */
    private boolean isMarked(ProcessHandle other) {
        try {
            return new String(
                            Files.readAllBytes(Path.of("/proc", Long.toString(other.pid()), "environ")),
                            StandardCharsets.ISO_8859_1)
                    .contains(MARK + "=" + identity);
        } catch (IOException notOurs) {
            return false;
        }
    }

    /** Ends it, and all that it has started. */
    void kill() {
        noteDescendants();
        process.destroyForcibly();
        descendants.forEach(ProcessHandle::destroyForcibly);
        ProcessHandle.allProcesses().filter(this::isMarked).forEach(ProcessHandle::destroyForcibly);
        pumps.forEach(pump -> pump.cancel(true));
        replies.clear();
        endsSoon(process.onExit());
    }
}
