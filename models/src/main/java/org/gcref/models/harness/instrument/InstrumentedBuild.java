package org.gcref.models.harness.instrument;

import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.SortedSet;
import java.util.stream.Stream;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.program.BadInput;
import org.gcref.spec.Collector;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * A copy of a collector's classes that calls {@link Probes}. It has all the collectors that come from the same place, so
 * that the JIT compiles what they share once, and their probes are numbered alike whichever is asked for first.
 */
public final class InstrumentedBuild extends ClassLoader {

    private static @Nullable InstrumentedBuild last;

    private final CollectorClasses classes;
    private final ChangedLines changed;
    private final Map<String, byte[]> instrumented = new HashMap<>();
    private final List<MethodProbes> methods = new ArrayList<>();
    private int probes;

    private InstrumentedBuild(CollectorClasses classes, ChangedLines changed) {
        super(classes.loader);
        this.classes = classes;
        this.changed = changed;
    }

    /** The build for a collector, with a probe at each block of some lines. */
    public static synchronized InstrumentedBuild of(Collector collector, ChangedLines changed) {
        Class<?> type = collector.getClass();
        InstrumentedBuild known = last;
        if (known != null
                && known.classes.loader.equals(type.getClassLoader())
                && known.changed.equals(changed)
                && known.instrumented.containsKey(CollectorClasses.internalName(type))) {
            return known;
        }
        InstrumentedBuild build = new InstrumentedBuild(new CollectorClasses(type), changed);
        if (canBeCopied(type)) {
            build.instrumentAll(type);
        }
        last = build;
        return build;
    }

    /** A new instance must be as good as the one that was given. */
    private static boolean canBeCopied(Class<?> type) {
        boolean hasState = Stream.<Class<?>>iterate(
                        type,
                        each -> each != Object.class,
                        each -> Objects.requireNonNullElse(each.getSuperclass(), Object.class))
                .flatMap(each -> Stream.of(each.getDeclaredFields()))
                .anyMatch(field -> !Modifier.isStatic(field.getModifiers()));
        return !type.isHidden()
                && Stream.of(type.getDeclaredConstructors()).anyMatch(each -> each.getParameterCount() == 0)
                && (!hasState || type.getDeclaredConstructors().length == 1);
    }

    private void instrumentAll(Class<?> collector) {
        List<ClassNode> types = new ArrayList<>();
        try {
            SortedSet<String> names = classes.reachableFrom(collector);
            ServiceLoader.load(Collector.class, classes.loader).stream()
                    .forEach(provider -> names.addAll(classes.reachableFrom(provider.type())));
            for (String name : names) {
                ClassNode type = new ClassNode();
                new ClassReader(classes.file(name).orElseThrow()).accept(type, 0);
                types.add(type);
            }
        } catch (IllegalArgumentException newerThanAsm) {
            return;
        }
        CallGraph calls = CallGraph.of(types);
        types.forEach(type -> instrument(type, calls));
    }

    private void instrument(ClassNode type, CallGraph calls) {
        Set<Integer> lines = changed.in(MethodInstrumenter.fileOf(type));
        List<MethodProbes> added = new ArrayList<>();
        int next = probes;
        for (MethodNode method : type.methods) {
            MethodInstrumenter instrumenter = new MethodInstrumenter(type, method, next);
            if (method.name.equals("<clinit>")) {
                instrumenter.muteInitialiser();
            } else if (Bytecode.isWritten(type, method)) {
                added.add(instrumenter.instrument(calls, lines::contains));
                next += added.get(added.size() - 1).probes().size();
            }
        }
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        type.accept(writer);
        try {
            instrumented.put(type.name, writer.toByteArray());
            methods.addAll(added);
            probes = next;
        } catch (IndexOutOfBoundsException tooLargeWithProbes) {
            // It is loaded as it is.
        }
    }

    /** How many probes there are. */
    public int probes() {
        return probes;
    }

    /** The methods that a collector may run; none if it could not be instrumented. */
    public List<MethodProbes> methodsOf(Collector collector) {
        Set<String> own = methods.isEmpty() ? Set.of() : classes.reachableFrom(collector.getClass());
        return methods.stream().filter(method -> own.contains(method.type())).toList();
    }

    /** The same collector as this build has it; itself if it could not be instrumented. */
    public Collector copyOf(Collector collector) {
        if (methods.isEmpty()) {
            return collector;
        }
        try {
            Constructor<? extends Collector> constructor = loadClass(
                            collector.getClass().getName())
                    .asSubclass(Collector.class)
                    .getDeclaredConstructor();
            constructor.setAccessible(true);
            return constructor.newInstance();
        } catch (ReflectiveOperationException | LinkageError e) {
            throw new BadInput("gcref: an instrumented copy of " + collector.name() + " cannot be loaded: " + e);
        }
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        String internal = name.replace('.', '/');
        Optional<byte[]> file = classes.file(internal);
        Class<?> known = file.isPresent() ? findLoadedClass(name) : super.loadClass(name, resolve);
        if (known != null) {
            return known;
        }
        byte[] bytes = instrumented.getOrDefault(internal, file.orElseThrow());
        return defineClass(name, bytes, 0, bytes.length);
    }
}
