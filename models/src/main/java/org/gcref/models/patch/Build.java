package org.gcref.models.patch;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.judge.Subject;
import org.gcref.models.run.BadInput;
import org.gcref.spec.Collector;

/**
 * A private copy of some packages' classes, in which edited files replace the originals. Nothing is written to disk.
 */
public final class Build extends ClassLoader {
    private static final String ROOT = "org.gcref.";

    private final List<String> prefixes;
    private final Map<String, ByteArrayOutputStream> compiled = new HashMap<>();

    private Build(List<String> prefixes) {
        super(parent());
        this.prefixes = prefixes;
    }

    static ClassLoader parent() {
        ClassLoader own = Build.class.getClassLoader();
        return own == null ? getSystemClassLoader() : own;
    }

    /** The JDK's compiler. */
    public static JavaCompiler compiler() {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        if (compiler == null) {
            throw new BadInput("gcref: this command compiles Java, so it needs a JDK and not just a runtime");
        }
        return compiler;
    }

    /**
     * Compiles edited files. Every class of their modules is loaded afresh.
     *
     * @param edited texts by their {@link Sources} paths
     * @param users the beginnings of the names of other classes that should see the edits
     * @throws BadInput if they do not compile
     */
    public static Build of(Map<String, String> edited, String... users) {
        Build build = new Build(Stream.concat(
                        edited.keySet().stream().map(path -> ROOT + path.substring(0, path.indexOf('/')) + "."),
                        Stream.of(users))
                .toList());
        List<JavaFileObject> files = new ArrayList<>();
        edited.forEach((path, text) -> files.add(Sources.asFile(path, text)));
        if (!files.isEmpty()) {
            build.compile(files);
        }
        return build;
    }

    private void compile(List<JavaFileObject> files) {
        JavaCompiler compiler = compiler();
        StringWriter errors = new StringWriter();
        try (JavaFileManager memory =
                new ForwardingJavaFileManager<JavaFileManager>(compiler.getStandardFileManager(null, null, null)) {
                    @Override
                    public JavaFileObject getJavaFileForOutput(
                            JavaFileManager.Location place,
                            String name,
                            JavaFileObject.Kind kind,
                            @Nullable FileObject sibling) {
                        return new SimpleJavaFileObject(URI.create("memory:///" + name), kind) {
                            @Override
                            public OutputStream openOutputStream() {
                                return compiled.computeIfAbsent(name, absent -> new ByteArrayOutputStream());
                            }
                        };
                    }
                }) {
            List<String> options =
                    List.of("-proc:none", "-nowarn", "-cp", String.valueOf(System.getProperty("java.class.path")));
            if (!compiler.getTask(errors, memory, null, options, null, files).call()) {
                throw new BadInput("it does not compile: " + errors.toString().strip());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The same collector, with the same settings, as this build has it. */
    public Subject rebuild(Subject subject) {
        return new Subject(make(subject.collector().getClass().getName(), Collector.class), subject.settings());
    }

    /** A new instance of one of this build's classes. */
    public <T> T make(String name, Class<T> type) {
        try {
            return loadClass(name).asSubclass(type).getConstructor().newInstance();
        } catch (ReflectiveOperationException e) {
            throw new BadInput(name + " cannot be loaded: " + e);
        }
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        Class<?> known =
                prefixes.stream().anyMatch(name::startsWith) ? findLoadedClass(name) : super.loadClass(name, resolve);
        if (known != null) {
            return known;
        }
        ByteArrayOutputStream edited = compiled.get(name);
        byte[] bytes = edited != null ? edited.toByteArray() : original(name);
        return defineClass(name, bytes, 0, bytes.length);
    }

    private static byte[] original(String name) throws ClassNotFoundException {
        try (InputStream in = parent().getResourceAsStream(name.replace('.', '/') + ".class")) {
            if (in == null) {
                throw new ClassNotFoundException(name);
            }
            return in.readAllBytes();
        } catch (IOException e) {
            throw new ClassNotFoundException(name, e);
        }
    }
}
