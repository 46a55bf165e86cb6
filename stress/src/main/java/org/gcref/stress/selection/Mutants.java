package org.gcref.stress.selection;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import org.gcref.models.mutation.patch.PatchedBuild;
import org.gcref.models.oracle.Subject;
import org.pitest.classinfo.ClassName;
import org.pitest.classpath.ClassloaderByteArraySource;
import org.pitest.mutationtest.engine.MutationDetails;
import org.pitest.mutationtest.engine.gregor.GregorMutater;
import org.pitest.mutationtest.engine.gregor.config.Mutator;

/** PIT's default mutants of the classes that one collector loads. */
final class Mutants {
    private final Subject sound;
    private final Set<String> loaded = new ConcurrentSkipListSet<>();
    private final GregorMutater mutater;

    Mutants(Subject sound) {
        this.sound = sound;
        ClassLoader loader = sound.collector().getClass().getClassLoader();
        mutater = new GregorMutater(
                new ClassloaderByteArraySource(loader == null ? ClassLoader.getSystemClassLoader() : loader),
                method -> true,
                Mutator.newDefaults());
    }

    /** A sound copy of the collector. The classes that its runs load are those that get mutated. */
    Subject watched() {
        return PatchedBuild.of(sound, Map.of())
                .transforming((name, bytes) -> {
                    loaded.add(name);
                    return bytes;
                })
                .rebuild(sound);
    }

    List<MutationDetails> sample(int count, long seed) {
        List<MutationDetails> all = new ArrayList<>();
        loaded.forEach(name -> all.addAll(mutater.findMutations(ClassName.fromString(name))));
        Collections.shuffle(all, new Random(seed + sound.name().hashCode()));
        return all.subList(0, Math.min(count, all.size()));
    }

    /** The mutants of some lines of a class, given by its internal name. */
    List<MutationDetails> on(String type, Set<Integer> lines) {
        return mutater.findMutations(ClassName.fromString(type)).stream()
                .filter(mutation -> lines.contains(mutation.getLineNumber()))
                .toList();
    }

    static String name(MutationDetails mutation) {
        return mutation.getFilename() + ":" + mutation.getLineNumber();
    }

    /** The collector with one mutation. Any earlier one can no longer be used. */
    Subject apply(MutationDetails mutation) {

        byte[] mutated = mutater.getMutation(mutation.getId()).getBytes();
        return LoopGuard.guarding(
                        PatchedBuild.of(sound, Map.of()),
                        (name, bytes) -> name.equals(mutation.getClassName().asJavaName()) ? mutated : bytes)
                .rebuild(sound);
    }
}
