package org.gcref.models.mutation.patch;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.BadInput;
import org.gcref.spec.Collector;

/**
 * A private copy of some packages' classes, in which edited files replace the originals.
 */
public final class PatchedBuild extends ClassLoader {
    private static final String ROOT = "org.gcref.";

    private final ClassLoader originals;
    private final Predicate<String> isCopied;
    private final Map<String, String> sources = new HashMap<>();
    private BiFunction<String, byte[], byte[]> transformer = (name, bytes) -> bytes;
    private final Map<String, ByteArrayOutputStream> compiled = new HashMap<>();

    private PatchedBuild(ClassLoader originals, Predicate<String> isCopied) {
        super(originals);
        this.originals = originals;
        this.isCopied = isCopied;
    }

    static ClassLoader parent() {
        ClassLoader own = PatchedBuild.class.getClassLoader();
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
    public static PatchedBuild of(Map<String, String> edited, String... users) {
        List<String> prefixes = Stream.concat(
                        edited.keySet().stream().map(path -> ROOT + path.substring(0, path.indexOf('/')) + "."),
                        Stream.of(users))
                .toList();
        return new PatchedBuild(parent(), name -> prefixes.stream().anyMatch(name::startsWith)).compile(edited, "");
    }

    /** Whether a collector is on gcref's own class path. */
    public static boolean isBuiltIn(Subject subject) {
        return isOwn(subject.collector().getClass().getName());
    }

    private static boolean isOwn(String name) {
        return parent().getResource(resource(name)) != null;
    }

    /** The same for one collector. All of its module is loaded afresh, or all of its own class path if it has one. */
    public static PatchedBuild of(Subject subject, Map<String, String> edited) {
        Class<?> type = subject.collector().getClass();
        if (isBuiltIn(subject) || !(type.getClassLoader() instanceof URLClassLoader loader)) {
            return of(edited, type.getName().replaceFirst("^((?:\\w+\\.){3}).*", "$1"));
        }
        PatchedBuild build = new PatchedBuild(loader, name -> !isOwn(name));
        StringBuilder classpath = new StringBuilder();
        for (URL entry : loader.getURLs()) {
            classpath.append(File.pathSeparator).append(Path.of(URI.create(entry.toString())));
        }
        return build.compile(edited, classpath.toString());
    }

    /** The source files that a collector was built from, as far as they are known. */
    public static Map<String, String> sourcesOf(Subject subject) {
        Map<String, String> known = isBuiltIn(subject) ? Sources.all() : new TreeMap<>();
        if (subject.collector().getClass().getClassLoader() instanceof PatchedBuild build) {
            known.putAll(build.sources);
        }
        return known;
    }

    /** Passes each class that is loaded afresh, with its name, through a function. */
    public PatchedBuild transforming(BiFunction<String, byte[], byte[]> function) {
        transformer = function;
        return this;
    }

    private PatchedBuild compile(Map<String, String> edited, String moreClasspath) {
        if (edited.isEmpty()) {
            return this;
        }
        sources.putAll(edited);
        List<JavaFileObject> files = new ArrayList<>();
        edited.forEach((path, text) -> files.add(Sources.asFile(path, text)));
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
                    List.of("-proc:none", "-nowarn", "-cp", System.getProperty("java.class.path") + moreClasspath);
            if (!compiler.getTask(errors, memory, null, options, null, files).call()) {
                throw new BadInput("it does not compile: " + errors.toString().strip());
            }
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Writes the edited files' classes into a folder, for the front of another JVM's class path. */
    public void writeTo(Path folder) throws IOException {
        for (Map.Entry<String, ByteArrayOutputStream> each : compiled.entrySet()) {
            Path file = folder.resolve(resource(each.getKey()));
            Files.createDirectories(file.resolveSibling(""));
            Files.write(file, each.getValue().toByteArray());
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
        Class<?> known = isCopied.test(name) ? findLoadedClass(name) : super.loadClass(name, resolve);
        if (known != null) {
            return known;
        }
        byte[] bytes = classFile(name);
        return defineClass(name, bytes, 0, bytes.length);
    }

    /** A class file is given as this build has it, for a copy of the copy. */
    @Override
    public @Nullable InputStream getResourceAsStream(String resource) {
        String name = resource.replaceFirst("\\.class$", "").replace('/', '.');
        try {
            return resource.endsWith(".class") && isCopied.test(name)
                    ? new ByteArrayInputStream(classFile(name))
                    : super.getResourceAsStream(resource);
        } catch (ClassNotFoundException e) {
            return null;
        }
    }

    private byte[] classFile(String name) throws ClassNotFoundException {
        ByteArrayOutputStream edited = compiled.get(name);
        return transformer.apply(name, edited != null ? edited.toByteArray() : original(name));
    }

    private static String resource(String name) {
        return name.replace('.', '/') + ".class";
    }

    private byte[] original(String name) throws ClassNotFoundException {
        try (InputStream in = originals.getResourceAsStream(resource(name))) {
            if (in == null) {
                throw new ClassNotFoundException(name);
            }
            return in.readAllBytes();
        } catch (IOException e) {
            throw new ClassNotFoundException(name, e);
        }
    }
}
