package org.gcref.models.wrong;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.gcref.models.run.BadInput;
import org.gcref.spec.Collector;

/** A mistake made in a collector's source. The edited file is compiled when the collector is first used. */
final class Patch {
    private static final String PACKAGE = "org.gcref.concurrent.";
    private static final Path SOURCES = Path.of(System.getProperty("gcref.root"), "concurrent/src/main/java");

    private final Collector base;
    private final String className;
    private final String[] edits;
    private Collector patched;

    private Patch(Collector base, String className, String[] edits) {
        this.base = base;
        this.className = className;
        this.edits = edits;
    }

    /**
     * A wrong collector.
     *
     * @param className the class to edit, such as {@code cycles.DirtyBits}
     * @param edits pairs: text that occurs exactly once, white space apart, and what replaces it
     */
    static Collector of(String collector, String className, String... edits) {
        Patch patch = new Patch(Sabotage.named(collector), className, edits);
        // The judges ask for the guarantees before their watchdog starts, so the compiler's time is not taken for a
        // hang.
        return new Sabotage.Wrong(
                patch.base,
                guarantees -> {
                    patch.collector();
                    return guarantees;
                },
                (machine, words, settings, observer) -> patch.collector().open(machine, words, settings, observer));
    }

    private synchronized Collector collector() {
        try {
            if (patched == null) {
                patched = (Collector) new Loader(compile(edited()))
                        .loadClass(base.getClass().getName())
                        .getConstructor()
                        .newInstance();
            }
            return patched;
        } catch (IOException | ReflectiveOperationException e) {
            throw new BadInput("the patch of " + className + " cannot be loaded: " + e);
        }
    }

    private String edited() throws IOException {
        String source = Files.readString(SOURCES.resolve((PACKAGE + className).replace('.', '/') + ".java"));
        for (int edit = 0; edit < edits.length; edit += 2) {
            Pattern old = Pattern.compile(Pattern.compile("\\w+|\\S")
                    .matcher(edits[edit])
                    .results()
                    .map(token -> Pattern.quote(token.group()))
                    .collect(Collectors.joining("\\s*")));
            // Bad input is no verdict, so a patch that has gone stale does not count as caught.
            if (old.matcher(source).results().count() != 1) {
                throw new BadInput(className + " does not have this exactly once: " + edits[edit]);
            }
            source = old.matcher(source).replaceFirst(Matcher.quoteReplacement(edits[edit + 1]));
        }
        return source;
    }

    private Path compile(String source) throws IOException {
        Path folder = Files.createTempDirectory(Files.createDirectories(Path.of("target", "patches")), className);
        Path file = Files.writeString(folder.resolve(className.replaceFirst(".*\\.", "") + ".java"), source);
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        String[] arguments = {
            "-proc:none", "-cp", System.getProperty("java.class.path"), "-d", folder.toString(), file.toString()
        };
        if (javax.tools.ToolProvider.getSystemJavaCompiler().run(null, errors, errors, arguments) != 0) {
            throw new BadInput("the patch does not compile: " + errors.toString(StandardCharsets.UTF_8));
        }
        return folder;
    }

    /** Loads the collectors afresh, taking a class from the folder if it is there. */
    private static final class Loader extends ClassLoader {
        private final Path folder;

        Loader(Path folder) {
            super(Patch.class.getClassLoader());
            this.folder = folder;
        }

        @Override
        protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            Class<?> known = name.startsWith(PACKAGE) ? findLoadedClass(name) : super.loadClass(name, resolve);
            if (known != null) {
                return known;
            }
            String file = name.replace('.', '/') + ".class";
            try (InputStream in = Files.exists(folder.resolve(file))
                    ? Files.newInputStream(folder.resolve(file))
                    : getParent().getResourceAsStream(file)) {
                byte[] bytes = in.readAllBytes();
                return defineClass(name, bytes, 0, bytes.length);
            } catch (IOException e) {
                throw new ClassNotFoundException(name, e);
            }
        }
    }
}
