package org.gcref.stress.dump;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.program.BadInput;
import org.gcref.spec.Header;
import org.netbeans.lib.profiler.heap.Field;
import org.netbeans.lib.profiler.heap.FieldValue;
import org.netbeans.lib.profiler.heap.GCRoot;
import org.netbeans.lib.profiler.heap.Heap;
import org.netbeans.lib.profiler.heap.HeapFactory;
import org.netbeans.lib.profiler.heap.Instance;
import org.netbeans.lib.profiler.heap.JavaClass;
import org.netbeans.lib.profiler.heap.ObjectArrayInstance;
import org.netbeans.lib.profiler.heap.ObjectFieldValue;
import org.netbeans.lib.profiler.heap.PrimitiveArrayInstance;

/**
 * Turns what the NetBeans parser finds into a {@link DumpGraph}. A reference becomes a pointer, and primitives are
 * packed into data words. A class is an object whose pointers are its static fields, and every class is a root.
 */
final class DumpReader {
    private static final int[] NO_POINTERS = {};

    private final Path source;
    private final Heap heap;
    private final long[] ids;
    private final int[][] pointers;
    private final int[] dataWords;
    private long instances;
    private long objectArrays;
    private long primitiveArrays;

    private DumpReader(Path source, Heap heap) {
        this.source = source;
        this.heap = heap;
        LongStream.Builder all = LongStream.builder();
        for (Object javaClass : heap.getAllClasses()) {
            all.add(((JavaClass) javaClass).getJavaClassId());
        }
        for (Iterator<?> objects = heap.getAllInstancesIterator(); objects.hasNext(); ) {
            if (objects.next() instanceof Instance instance) {
                all.add(instance.getInstanceId());
            }
        }
        ids = all.build().sorted().toArray();
        pointers = new int[ids.length][];
        Arrays.fill(pointers, NO_POINTERS);
        dataWords = new int[ids.length];
    }

    static DumpGraph read(Path source, Path copy) {
        try {
            return new DumpReader(source, HeapFactory.createHeap(copy.toFile())).graph();
        } catch (BadInput e) {
            throw e;
        } catch (IOException | RuntimeException | AssertionError | InternalError e) {
            throw new BadInput(source + ": the dump is damaged: its heap records cannot be read");
        }
    }

    private DumpGraph graph() {
        IntStream.Builder roots = IntStream.builder();
        for (Object root : heap.getGCRoots()) {
            roots.add(numberOf(((GCRoot) root).getInstance()));
        }
        for (Object each : heap.getAllClasses()) {
            JavaClass javaClass = (JavaClass) each;
            int number = Arrays.binarySearch(ids, javaClass.getJavaClassId());
            addFields(number, javaClass.getStaticFieldValues());
            roots.add(number);
        }
        for (Iterator<?> objects = heap.getAllInstancesIterator(); objects.hasNext(); ) {
            if (objects.next() instanceof Instance instance) {
                add(instance);
            }
        }
        DumpGraph.Counts counts = new DumpGraph.Counts(
                instances, objectArrays, primitiveArrays, heap.getAllClasses().size());
        // The parser gives its roots in no fixed order.
        int[] sorted =
                roots.build().filter(root -> root != DumpGraph.NULL).sorted().toArray();
        return new DumpGraph(counts, pointers, dataWords, sorted);
    }

    private void add(Instance instance) {
        int number = numberOf(instance);
        if (instance instanceof PrimitiveArrayInstance array) {
            primitiveArrays++;
            String type = array.getJavaClass().getName().replace("[]", "");
            define(number, NO_POINTERS, (long) array.getLength() * bytesOf(type));
        } else if (instance instanceof ObjectArrayInstance array) {
            objectArrays++;
            int[] elements = new int[checked(array.getLength())];
            List<?> values = array.getValues();
            for (int i = 0; i < elements.length; i++) {
                elements[i] = numberOf((Instance) values.get(i));
            }
            define(number, elements, 0);
        } else {
            instances++;
            addFields(number, instance.getFieldValues());
        }
    }

    private void addFields(int number, List<?> values) {
        int[] targets = new int[values.size()];
        int count = 0;
        long bytes = 0;
        for (Object value : values) {
            if (value instanceof ObjectFieldValue reference) {
                targets[count++] = numberOf(reference.getInstance());
            } else if (value instanceof FieldValue primitive) {
                Field field = primitive.getField();
                bytes += bytesOf(field.getType().getName());
            }
        }
        define(number, count == 0 ? NO_POINTERS : Arrays.copyOf(targets, count), bytes);
    }

    private void define(int number, int[] targets, long dataBytes) {
        pointers[number] = targets;
        dataWords[number] = checked((dataBytes + Long.BYTES - 1) / Long.BYTES);
    }

    private int checked(long fields) {
        if (!Header.fits(fields, 0)) {
            throw new BadInput(
                    source + ": an array of " + fields + " words is beyond the limit of " + Header.MAX_FIELDS);
        }
        return (int) fields;
    }

    private int numberOf(@Nullable Instance instance) {
        return instance == null
                ? DumpGraph.NULL
                : Math.max(DumpGraph.NULL, Arrays.binarySearch(ids, instance.getInstanceId()));
    }

    private static int bytesOf(String primitiveType) {
        return switch (primitiveType) {
            case "boolean", "byte" -> 1;
            case "char", "short" -> 2;
            case "int", "float" -> 4;
            default -> 8;
        };
    }
}
