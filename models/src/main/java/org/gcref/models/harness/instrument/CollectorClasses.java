package org.gcref.models.harness.instrument;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.gcref.models.machine.Probes;
import org.gcref.models.program.BadInput;

/** Finds the class files that a collector is made of: its own, and those of gcref's parts that it is built on. */
final class CollectorClasses {
    private static final String PARTS = "org/gcref/concurrent/";

    final ClassLoader loader;
    private final ClassLoader judges = loaderOf(Probes.class);
    private final String home;
    private final String module;
    private final boolean isBesideTheJudges;
    private final Map<String, Optional<byte[]>> files = new ConcurrentHashMap<>();

    CollectorClasses(Class<?> collector) {
        loader = loaderOf(collector);
        String name = internalName(collector);
        home = location(loader, name);
        isBesideTheJudges = home.equals(location(judges, internalName(Probes.class)));
        module = name.replaceFirst("^((?:[^/]+/){1,3}).*", "$1");
    }

    private static ClassLoader loaderOf(Class<?> type) {
        ClassLoader loader = type.getClassLoader();
        return loader == null ? ClassLoader.getSystemClassLoader() : loader;
    }

    static String internalName(Class<?> type) {
        return type.getName().replace('.', '/');
    }

    /** The jar or the folder that a class comes from; "" if the loader does not say. */
    private static String location(ClassLoader loader, String name) {
        URL url = loader.getResource(name + ".class");
        String text = url == null ? "" : url.toString();
        return text.substring(0, Math.max(0, text.length() - name.length() - ".class".length()));
    }

    /** A class's file, if it is one of the collector's. */
    Optional<byte[]> file(String name) {
        return files.computeIfAbsent(name, absent -> belongs(name) ? read(name) : Optional.empty());
    }

    private boolean belongs(String name) {
        if (name.startsWith("java/") || name.startsWith("org/gcref/spec/")) {
            return false;
        }
        return name.startsWith(PARTS)
                || (location(loader, name).equals(home) && (!isBesideTheJudges || name.startsWith(module)))
                || judges.getResource(name + ".class") == null;
    }

    private Optional<byte[]> read(String name) {
        try (InputStream in = loader.getResourceAsStream(name + ".class")) {
            return in == null ? Optional.empty() : Optional.of(in.readAllBytes());
        } catch (IOException e) {
            throw new BadInput("gcref: the class " + name + " cannot be read: " + e.getMessage());
        }
    }

    /** A class, and those of the collector's that it leads to, in order of name. */
    SortedSet<String> reachableFrom(Class<?> root) {
        SortedSet<String> reached = new TreeSet<>();
        Deque<String> open = new ArrayDeque<>(List.of(internalName(root)));
        while (!open.isEmpty()) {
            String name = open.remove();
            file(name).filter(file -> reached.add(name)).ifPresent(file -> open.addAll(Bytecode.mentions(file)));
        }
        return reached;
    }
}
