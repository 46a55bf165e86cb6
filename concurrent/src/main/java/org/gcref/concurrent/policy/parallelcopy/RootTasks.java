package org.gcref.concurrent.policy.parallelcopy;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.concurrent.util.ImmutableList;
import org.gcref.spec.machine.Words;

/**
 * What the workers need for one collection, and the roots, which they share out in chunks.
 *
 * @param sources arrays of remembered objects, oldest generation first, and then the mutators' slots
 * @param rememberedSources how many of the sources are remembered objects
 * @param counters the next chunk, and the words that may still be duplicated
 * @param batch how many blocks a worker may take from the allocator at once
 * @param balanced whether the workers share chunks and blocks, or each keeps to its {@linkplain #ownSources own}
 */
record RootTasks(
        ImmutableList<Words> sources,
        int rememberedSources,
        int chunk,
        Words counters,
        int batch,
        boolean duplicates,
        boolean balanced) {
    private static final int NEXT_CHUNK = 0;
    private static final int HEADROOM = 1;
    private static final int LARGEST_CHUNK = 512;
    private static final int LARGEST_BATCH = 16;

    /** The entries of one source from {@code first} up to {@code end}. */
    record Chunk(Words source, boolean remembered, int first, int end) {}

    /** Prepares a collection, before any space is condemned. */
    static RootTasks prepare(
            ParallelContext context, Words counters, List<Words> remembered, List<Words> slots, boolean balanced) {
        List<Words> sources = new ArrayList<>(remembered);
        sources.addAll(slots);
        int workers = context.tuning().workers();

        // Blocks that wait in a batch must not come out of the worst-case reserve.
        int spare = context.allocator().free()
                - context.reserve().toSpaceBlocks(context.spaces().smallWords());
        // Duplicates stay, so they must fit the reserve too. Workers learn that it is used up a few blocks late.
        long headroom = context.room()
                - (long) workers
                        * (context.tuning().spaces() + 1)
                        * context.blocks().blockWords();
        boolean duplicates = context.tuning().duplicates() && (workers == 1 || headroom > 0);
        counters.set(NEXT_CHUNK, 0);
        counters.set(HEADROOM, workers == 1 ? 1 : headroom);
        if (duplicates && workers > 1) {
            spare = context.allocator().free()
                    - context.reserve().toSpaceBlocks(context.spaces().smallWords() + context.room());
        }
        return new RootTasks(
                new ImmutableList<>(sources),
                remembered.size(),
                chunk(sources, workers),
                counters,
                Math.max(1, Math.min(LARGEST_BATCH, spare / workers)),
                duplicates,
                balanced);
    }

    /**
     * Prepares more work in the same collection. The spare room is no longer known, so it takes no liberties with it.
     */
    static RootTasks followUp(ParallelContext context, Words counters, List<Words> slots) {
        counters.set(NEXT_CHUNK, 0);
        return new RootTasks(
                new ImmutableList<>(slots), 0, chunk(slots, context.tuning().workers()), counters, 1, false, true);
    }

    private static int chunk(List<Words> sources, int workers) {
        long entries = sources.stream().mapToLong(Words::length).sum();
        return (int) Math.max(1, Math.min(LARGEST_CHUNK, entries / (4L * workers)));
    }

    /** A worker's roots without load balancing: whole sources, so that a mutator has the same worker each time. */
    List<Chunk> ownSources(int worker, int workers) {
        return IntStream.range(0, sources.size())
                .filter(index -> Math.floorMod(index - rememberedSources, workers) == worker)
                .mapToObj(index -> new Chunk(
                        sources.get(index),
                        index < rememberedSources,
                        0,
                        sources.get(index).length()))
                .toList();
    }

    /** Claims the next chunk of roots; null when all are claimed. */
    @Nullable
    Chunk nextChunk() {
        long number = counters.getAndAdd(NEXT_CHUNK, 1);
        for (int index = 0; index < sources.size(); index++) {
            Words source = sources.get(index);
            long first = number * chunk;
            if (first < source.length()) {
                return new Chunk(
                        source, index < rememberedSources, (int) first, (int) Math.min(source.length(), first + chunk));
            }
            number -= (source.length() + chunk - 1L) / chunk;
        }
        return null;
    }

    /**
     * Notes that a worker has copied some words, and says whether it may go on without claiming. Of two copies of an
     * object at least one is by a worker other than 0, so only those are counted as possible duplicates.
     */
    boolean mayStillDuplicate(int worker, int copiedWords) {
        long risked = worker == 0 ? 0 : copiedWords;
        // Atomic: a lost subtraction would let duplicates eat into the reserve (ROOM-TO-COPY).
        return counters.getAndAdd(HEADROOM, -risked) - risked > 0;
    }
}
