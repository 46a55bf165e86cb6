package org.gcref.models.external.heap;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringTokenizer;
import java.util.function.Consumer;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.external.protocol.Connection;
import org.gcref.models.external.protocol.Handshake;
import org.gcref.models.external.protocol.Pipeline;
import org.gcref.models.external.protocol.Refusal;
import org.gcref.models.external.protocol.Replies;
import org.gcref.models.external.protocol.Request;
import org.gcref.models.external.protocol.Trait;
import org.gcref.models.oracle.heap.Census;
import org.gcref.models.program.UnmetExpectation;
import org.gcref.models.program.scenario.Mistake;
import org.gcref.models.program.scenario.Operations;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Feature;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Invariant;

/**
 * One heap of a process, as one scenario uses it: when it is collected, and what is checked then.
 *
 * <p>The process's slots are the scenario's; as many again for a thread block, if the process has only one thread; one for
 * an object that is being built; one for the table of pins; and those of the {@link GraphWalk}. The scenario's second slot comes
 * last of all, so that a collector which misses a root at either end is found.
 */
public final class RemoteHeap {
    /** A graph of fewer words is walked, which says more than a digest of what is wrong. */
    private static final long DIGESTED_WORDS = 160;

    /** A process that may grow its heap is not asked to hold more than so many times the scenario's. */
    private static final int MOST_GROWTH = 3;

    /** How many null or zero words a heap's walks read in all, before each reads a 64th of that; and one that explains a digest. */
    private static final int BLANK_WORDS = 1 << 16;

    private static final int MOST_DIAGNOSED_WORDS = 1 << 21;

    private static final int MOST_FEATURES = 1 << 20;

    final Handshake handshake;
    final Pipeline pipeline;
    final Slots slots;
    final Lifetimes lifetimes;
    final FixedObjects fixed;
    final int fresh;

    /** Identity hashes, by the number of their object. */
    final Map<Long, Long> hashes = new HashMap<>();

    private final Scenario scenario;
    private final Connection connection;
    private final Reclamation reclamation;
    private final Guarantees guarantees;
    private final Promise promise;
    private final long heapBytes;

    /** The roots of the first thread while others run. */
    private List<@Nullable Cell> waiting = List.of();

    private boolean inThreads;
    private int blankWords = BLANK_WORDS;

    /** At least what is live, and all that has been allocated, in words. */
    private long used;

    private long allocated;

    /** What was alive at the last check. */
    private long lastWords;

    private long collections;
    private @Nullable Census census;

    @SuppressWarnings({"nullness:methodref.receiver.bound"}) // The roots are not asked for before the first request.
    public RemoteHeap(Scenario scenario, Handshake handshake, Connection connection, Reclamation reclamation) {
        this.scenario = scenario;
        this.handshake = handshake;
        this.connection = connection;
        this.reclamation = reclamation;
        guarantees = handshake.guarantees();
        heapBytes = handshake.heapBytes(scenario.heapWords());
        promise = new Promise(handshake, heapBytes);
        pipeline = new Pipeline(connection, handshake.has(Trait.REPEAT));
        fresh = scenario.slots() * (scenario.hasThreads() && !handshake.has(Trait.THREADS) ? 2 : 1);
        slots = new Slots(pipeline, handshake, reclamation, fresh + 2 + GraphWalk.SLOTS + 1);
        fixed = new FixedObjects(pipeline, slots, handshake, fresh + 1);
        lifetimes = new Lifetimes(handshake, this::roots);
    }

    /** Opens the heap, runs the scenario, and checks what it leaves. */
    public void run(String settings, long seed) {
        int count = slots.all().size();
        boolean first = handshake.version() == 1;
        pipeline.add(Request.command(
                ((first ? "open " : "open " + count + " " + heapBytes + " " + seed + " ") + settings).strip()));
        if (first) {
            pipeline.add(Request.command("slots", count));
        }
        try {
            if (scenario.uses(Feature.PIN_AND_UNPIN)) {
                fixed.prepareForPins();
                count(slots.object(fresh + 1).words());
                used = 0;
            }
            scenario.run(new RemoteMutator(this, 0, scenario.slots()));
            verify();
            pipeline.drain();
        } catch (Mistake | UnmetExpectation ahead) {
            // The process may have gone wrong at an earlier line.
            pipeline.drain();
            throw ahead;
        } catch (Refusal refusal) {
            promise.refused(String.valueOf(refusal.getMessage()), lifetimes.mayRetain());
            throw refusal;
        }
        if (handshake.has(Trait.OUT_OF_MEMORY) && allocated * Long.BYTES > heapBytes) {
            reclamation.shown();
        }
    }

    /** Asks which features of its code the process has covered in this heap. */
    public void readCoverage(BitSet features) {
        pipeline.add(new Request(
                (request, reply) -> {
                    for (StringTokenizer words = new StringTokenizer(reply); words.hasMoreTokens(); ) {
                        features.set(Math.floorMod(Replies.number(request, words.nextToken()), MOST_FEATURES));
                    }
                },
                "coverage"));
        pipeline.drain();
    }

    /** The line that the process has got to. */
    public int line() {
        return connection.line() > 0 ? connection.line() : pipeline.line();
    }

    /** How many it has been asked for. */
    public long collections() {
        return collections;
    }

    /** What was live after the last collection that the scenario asked for. */
    public @Nullable Census census() {
        return census;
    }

    Guarantees guarantees() {
        return guarantees;
    }

    private List<@Nullable Cell> roots() {
        List<@Nullable Cell> roots = new ArrayList<>(slots.all());
        roots.addAll(waiting);
        roots.addAll(fixed.hidden());
        return roots;
    }

    /** Whether the process's heap is the scenario's, and it can say when that is full. */
    boolean refusesByItself() {
        return handshake.has(Trait.OUT_OF_MEMORY) && heapBytes == (long) scenario.heapWords() * Long.BYTES;
    }

    /** The most words that the process is asked to hold. */
    long limit() {
        return (long) scenario.heapWords() * (refusesByItself() ? MOST_GROWTH : 1);
    }

    /**
     * Counts an allocation, unless the scenario's heap has no room. Where that is smaller than the process's, the process
     * is asked for a collection each time that it fills.
     */
    boolean reserve(long words) {
        if (words > scenario.heapWords()) {
            return false;
        }
        if (used + words > limit()) {
            if (heapBytes != (long) scenario.heapWords() * Long.BYTES) {
                collect(handshake.has(Trait.MINOR) ? "minor" : "full", !handshake.has(Trait.MINOR));
            }
            used = alive().census(fixed.table()).liveWords();
            if (used + words > limit()) {
                return false;
            }
        }
        count(words);
        return true;
    }

    void count(long words) {
        used += words;
        allocated += words;
        connection.allow(words / 8);
        promise.allocating(words, this::alive);
    }

    /** The process has refused an allocation that the scenario was ready for. */
    void refused() {
        promise.refused("the process had no room for an object", lifetimes.mayRetain());
    }

    /** Lets the process take longer over so many requests. */
    void allow(long requests) {
        connection.allow(requests);
    }

    /** What has a finaliser or a reference may outlive its last use, and count against no share. */
    void suspendPromise() {
        promise.suspend();
    }

    /** Collects, and checks all that is reachable, unless other threads are running. */
    Census collect(String kind, boolean full) {
        pipeline.add(Request.command("collect " + kind));
        collections++;
        if (inThreads) {
            return new Census(0, 0, List.of());
        }
        long most = full && lifetimes.mayRetain() ? lifetimes.afterFullCollection() : -1;
        Sizes alive = verify();
        if (full && handshake.has(Trait.COUNTING)) {
            checkCount(alive.objects(), most < 0 ? alive.objects() : most);
        }
        pipeline.drain();
        return alive.census(fixed.table());
    }

    /** Keeps the census of a collection that the scenario has asked for. */
    Census noted(Census taken) {
        census = inThreads ? census : taken;
        return taken;
    }

    private void checkCount(long least, long most) {
        long made = slots.nextId() - 1;
        pipeline.add(new Request(
                (request, reply) -> {
                    long kept = Replies.number(request, reply);
                    if (kept < least || kept > most) {
                        throw (kept < least ? Invariant.NOTHING_LOST : Invariant.NOTHING_EXTRA)
                                .violated("after a full collection the process has " + kept + " objects, and "
                                        + (kept < least ? least : most) + " are reachable");
                    }
                    if (kept < made) {
                        reclamation.shown();
                    }
                },
                "count"));
    }

    /** Compares the whole graph with the model's, and returns what is alive. */
    private Sizes verify() {
        lifetimes.noteDeaths();
        // A large graph is traversed once if it can be: without references or raw roots, the digest covers just what is
        // alive.
        Optional<Sizes> known = lastWords < DIGESTED_WORDS
                        || lifetimes.isUsed()
                        || !fixed.hidden().isEmpty()
                ? Optional.of(alive())
                : Optional.empty();
        boolean digests = handshake.has(Trait.DIGEST) && known.map(Sizes::words).orElse(lastWords) >= DIGESTED_WORDS;
        // A thunk has one more word in the process, and what a reference leads to may be dead.
        Optional<Sizes> digested =
                digests ? GraphDigest.compare(pipeline, slots, lifetimes, 2 * allocated) : Optional.empty();
        if (digested.isEmpty()) {
            blankWords = new GraphWalk(
                            slots, this::slotName, fresh + 2, handshake.version() > 1 && !slots.hasSeenAddress())
                    .run(digests ? MOST_DIAGNOSED_WORDS : Math.max(BLANK_WORDS / 64, blankWords));
            pipeline.drain();
            if (digests) {
                throw Invariant.CONTENTS_PRESERVED.violated(
                        "the digest of all that is reachable is wrong, though loads of its words find nothing amiss");
            }
        }
        fixed.verify(fresh + 2);
        pipeline.drain();
        Sizes alive = known.or(() -> digested).orElseGet(this::alive);
        lastWords = alive.words();
        connection.allow(lastWords / 8);
        promise.measure(alive);
        if (lifetimes.isUsed()) {
            promise.suspend();
        }
        if (lifetimes.hasSeenDeath()) {
            reclamation.shown();
        }
        return alive;
    }

    private Sizes alive() {
        return lifetimes.alive().sizes();
    }

    /** The process's number for a slot of the scenario's first thread, or of one that stands in after it. */
    int number(int slot) {
        return slot == 1 ? fresh + 2 + GraphWalk.SLOTS : slot;
    }

    private String slotName(int number) {
        int slot = number == number(1) ? 1 : number;
        return slot < fresh
                ? scenario.slotName(slot % scenario.slots())
                : slot == fresh ? "<a new object>" : "<the pins>";
    }

    /** Runs thread blocks on threads of the process. See Note [Rounds] in {@link Pipeline}. */
    void runThreads(List<Consumer<Operations>> bodies) {
        List<@Nullable Cell> parent = new ArrayList<>(slots.all());
        FixedObjects.RawRoots raw = fixed.rawRoots();
        Conflicts conflicts = new Conflicts(pipeline, slots.nextId());
        int line = pipeline.line();
        waiting = new ArrayList<>(roots());
        inThreads = true;
        for (int index = 0; index < bodies.size(); index++) {
            pipeline.at(line);
            pipeline.beginThread(index + 1);
            promise.suspend();
            slots.become(parent, conflicts);
            fixed.become(raw);
            pipeline.add(Request.command("attach"));
            pipeline.add(Request.command("ids", slots.nextId()));
            RemoteMutator child = new RemoteMutator(this, 0, scenario.slots());
            bodies.get(index).accept(child);
            for (int slot = 0; slot < fresh; slot++) {
                // The thread's roots are about to go, so this is the last look at them.
                slots.copy(number(slot), number(slot));
            }
            pipeline.add(
                    Request.command(child.endsIdle() && handshake.has(Trait.IDLE_DETACH) ? "detach idle" : "detach"));
            conflicts.endThread(slots.nextId());
        }
        pipeline.endThreads();
        inThreads = false;
        waiting = List.of();
        slots.become(parent, null);
        fixed.become(raw);
        pipeline.at(line);
        pipeline.add(Request.command("ids", slots.nextId()));
        verify();
    }
}
