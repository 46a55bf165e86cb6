package org.gcref.models.external.heap;

import java.util.HashMap;
import java.util.Map;
import org.gcref.models.external.protocol.Pipeline;

/** Puts each thread's accesses after those of earlier threads that they depend on. See Note [Rounds] in {@link Pipeline}. */
final class Conflicts {
    /** Stands for what belongs to an object as a whole, such as its pin. */
    static final int WHOLE = -1;

    private static final int NEVER = -1;

    private final Pipeline pipeline;

    /** The objects before this one were there before the threads began. */
    private final long firstId;

    private final Map<Word, Rounds> earlier = new HashMap<>();
    private final Map<Word, Rounds> own = new HashMap<>();
    private long firstOwnId;
    private int lastEarlierRound = NEVER;
    private long drains;

    private record Word(long object, int index) {}

    /** The last in which a word is used at all, and the last in which it is written. */
    private record Rounds(int used, int written) {
        Rounds and(Rounds other) {
            return new Rounds(Math.max(used, other.used), Math.max(written, other.written));
        }
    }

    Conflicts(Pipeline pipeline, long firstId) {
        this.pipeline = pipeline;
        this.firstId = firstId;
        firstOwnId = firstId;
    }

    /** The current thread has made its last request. The next one's objects begin with this number. */
    void endThread(long nextId) {
        forgetWhatHasRun();
        own.forEach((word, rounds) -> earlier.merge(word, rounds, Rounds::and));
        own.clear();
        lastEarlierRound = Math.max(lastEarlierRound, pipeline.round());
        firstOwnId = nextId;
    }

    /** The next request uses a word of an object. Data words are counted after the pointers. */
    void access(Cell object, int index, boolean writes) {
        if (object.id >= firstOwnId) {
            return;
        }
        forgetWhatHasRun();
        if (object.id >= firstId) {
            pipeline.after(lastEarlierRound);
            return;
        }
        Word word = new Word(object.id, index);
        Rounds before = earlier.getOrDefault(word, new Rounds(NEVER, NEVER));
        pipeline.after(writes ? before.used() : before.written());
        own.merge(word, new Rounds(pipeline.round(), writes ? pipeline.round() : NEVER), Rounds::and);
    }

    /** The next request may depend on anything that an earlier thread does. */
    void accessAnything() {
        forgetWhatHasRun();
        pipeline.after(lastEarlierRound);
    }

    private void forgetWhatHasRun() {
        if (drains != pipeline.drains()) {
            drains = pipeline.drains();
            earlier.clear();
            own.clear();
            lastEarlierRound = NEVER;
        }
    }
}
