package org.gcref.stress.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import org.gcref.stress.graphs.Graph;

/** A temporary folder for graphs and built programs. It goes when it is closed, or when the JVM is interrupted, and then so do the processes that use it. */
public final class Scratch implements AutoCloseable {
    private final Path folder;
    private final Thread hook;
    private int files;

    public Scratch() throws IOException {
        Path made = Files.createTempDirectory("gcref-bench").toAbsolutePath();
        folder = made;
        hook = new Thread(() -> {
            ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
            delete(made);
        });
        Runtime.getRuntime().addShutdownHook(hook);
    }

    public Path folder() {
        return folder;
    }

    /** A name that no file has yet. */
    public Path newFile(String ending) {
        return folder.resolve(++files + ending);
    }

    public Path save(Graph graph) throws IOException {
        Path file = newFile(".graph");
        graph.write(file);
        return file;
    }

    private static void delete(Path folder) {
        try (Stream<Path> all = Files.walk(folder)) {
            all.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
        } catch (IOException | UncheckedIOException gone) {
            // The hook and close may meet here.
        }
    }

    @Override
    public void close() {
        delete(folder);
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException ending) {
            // The hook is running, and does no harm.
        }
    }
}
