package org.gcref.models.external.programs;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gcref.models.external.protocol.Trait;

/** Chooses a program's phases, and writes those that any collector can run. */
final class Phases {
    private static final int WIDEST = 3000;
    private static final int EPOCH = 260;
    private static final int WITH_EPOCH = 12;
    private static final int MOST_FILLED_WORDS = 6 << 20;

    private final Draft draft;
    private final List<Runnable> building;
    private final List<Runnable> changing;
    private boolean inThread;

    @SuppressWarnings({"nullness:methodref.receiver.bound", "nullness:method.invocation"
    }) // None is run before the constructor ends.
    Phases(Draft draft) {
        this.draft = draft;
        building = chosen(
                draft.plan.swarm,
                List.of(
                        this::holder,
                        this::list,
                        this::list,
                        this::interleaved,
                        this::shared,
                        this::comb,
                        this::wide,
                        this::everySize));
        List<Runnable> all = new ArrayList<>(List.of(
                this::oldToYoung,
                this::oldToYoung,
                this::storeAlongList,
                this::thin,
                this::move,
                this::drop,
                this::fill,
                () -> manyCycles(false)));
        all.addAll(new FeaturePhases(draft, this::age).all());
        changing = chosen(draft.plan.swarm >>> 16, all);
    }

    private static List<Runnable> chosen(long swarm, List<Runnable> all) {
        List<Runnable> kept = IntStream.range(0, all.size())
                .filter(index -> (swarm >>> index & 1) != 0)
                .mapToObj(all::get)
                .toList();
        return kept.isEmpty() ? all : kept;
    }

    /** Writes one of so many phases. */
    void next(int index, int count) {
        boolean race = draft.plan.aim == Recipe.Aim.RACE;
        if (index == 0 && !race && draft.oneIn(WITH_EPOCH)) {
            // First, while the heap is small and a collection is cheap to check.
            manyCycles(true);
        } else if (draft.plan.grows && index % 3 == 0) {
            list(draft.shape(2, (int)
                    Math.max(draft.plan.sizes.get(1), Math.min(1 << 18, draft.room() / draft.affordable(10)))));
        } else if (index > 0
                && draft.has(Trait.THREADS)
                && (race ? index == count - 1 && !draft.oneIn(4) : draft.oneIn(8))) {
            threads();
        } else {
            draft.pick(index == 0 || draft.oneIn(3) ? building : changing).run();
        }
        if (!draft.oneIn(3)) {
            age();
        }
    }

    /** A lost object shows once its memory has been used again. */
    void finish() {
        collect();
        churn();
        draft.write("collect");
    }

    /** Lets objects grow old, by asking for collections or by causing them. */
    private void age() {
        for (int times = 1 + draft.below(draft.plan.aim == Recipe.Aim.RACE ? 2 : 3); times > 0; times--) {
            if (draft.oneIn(3)) {
                churn();
            } else {
                collect();
            }
        }
    }

    private String collection() {
        List<String> kinds = new ArrayList<>(List.of("collect"));
        if (draft.has(Trait.MINOR)) {
            kinds.addAll(List.of("collect minor", "collect minor"));
        }
        if (draft.has(Trait.STEP)) {
            kinds.addAll(List.of("collect step", "collect step"));
        }
        draft.plan.handshake.collections().keySet().forEach(kind -> kinds.add("collect as " + kind));
        return draft.pick(kinds);
    }

    private void collect() {
        draft.write(collection());
    }

    private void churn() {
        Draft.Shape shape = draft.shape(0);
        long most = Math.max(1, Math.min(draft.plan.statements / 4, draft.plan.turnover / shape.words()));
        // It is the cheapest of statements, and an earlier phase must not leave it too few to fill a block.
        draft.block(
                "repeat " + (draft.oneIn(3) ? most : draft.upTo(most)), () -> draft.write("junk = mutable " + shape));
    }

    private void holder() {
        draft.newHolder(draft.shape(1));
    }

    /** The statements that put a new cell at the head of a list. */
    private List<String> cons(String list, Draft.Shape shape) {
        List<String> pass = draft.allocate("c", shape);
        pass.addAll(List.of("c.0 = " + list, list + " = c"));
        return pass;
    }

    private void list() {
        list(draft.oneIn(2) ? draft.small(2) : draft.shape(1));
    }

    private void list(Draft.Shape shape) {
        String list = draft.listName();
        List<String> pass = cons(list, shape);
        long cells = draft.keep(pass.size(), 1, shape.words());
        draft.repeat(cells, pass);
        draft.extend(list, cells, cells * shape.words());
    }

    /** A list with garbage between its cells, which leaves every block partly live. */
    private void interleaved() {
        String list = draft.listName();
        Draft.Shape shape = draft.oneIn(2) ? draft.small(2) : draft.shape(1);
        Draft.Shape gap = draft.oneIn(2) ? shape : draft.shape(0);
        long gaps = draft.upTo(Math.min(40, draft.plan.turnover / 8 / gap.words()));
        List<String> pass = cons(list, shape);
        // A collector that cannot refuse is not asked to find room in the gaps.
        boolean mayFragment = draft.has(Trait.OUT_OF_MEMORY) || !draft.plan.handshake.isSized();
        long words = shape.words() + (mayFragment ? gaps * gap.words() / 16 : gaps * gap.words());
        long cells = draft.keep(pass.size() + (int) gaps, 1, words);
        draft.spend(cells * (pass.size() + gaps));
        draft.block("repeat " + cells, () -> {
            pass.forEach(draft::write);
            draft.repeat(gaps, "junk = mutable " + gap);
        });
        draft.extend(list, cells, cells * words);
    }

    /** A graph in which every object has two parents, so that two workers meet all the time. */
    private void shared() {
        List<String> pass = new ArrayList<>(List.of("a = immutable a b : 1", "b = immutable b a : 2"));
        Draft.Shape gap = draft.shape(0, 1 + draft.below(60));
        boolean sparse = draft.oneIn(2);
        pass.addAll(sparse ? List.of("junk = mutable " + gap) : List.of());
        draft.repeat(draft.keep(pass.size(), 2, 2 * (3L + Plan.OVERHEAD) + (sparse ? gap.words() : 0)), pass);
    }

    /** A list of lists, which is deep for a mark stack whichever field is taken first. */
    private void comb() {
        String link = draft.oneIn(2) ? "a tooth" : "tooth a";
        draft.repeat(
                draft.keep(3, 3, 3 * (2L + Plan.OVERHEAD)),
                "tooth = immutable : 5",
                "tooth = immutable tooth",
                "a = immutable " + link);
    }

    /** One object with many children. */
    private void wide() {
        String holder = draft.holder();
        Draft.Shape child = draft.small(0);
        long count = Math.min(Math.min(WIDEST, draft.shapeOf(holder).pointers()), draft.keep(8, 1, child.words()));
        draft.block("unroll " + count + " as i", () -> draft.write(holder + ".$i = mutable " + child));
        draft.spend(8 * count);
    }

    /** One object of each size in a range, which finds the size classes that nobody has declared. */
    private void everySize() {
        long count = Math.min(draft.upTo(1100), (long) Math.sqrt((double) draft.room() / 2));
        String shape = draft.oneIn(2) ? "$i 1" : "1 $i";
        draft.block(
                "unroll " + Math.max(1, count) + " as i",
                () -> draft.write("c = mutable " + shape, "b = immutable b c"));
        draft.hold(2 * count, count * count / 2);
        draft.spend(16 * count);
    }

    /** Stores of new objects in one that may be old, with nothing else to keep them. */
    private void oldToYoung() {
        String holder = draft.holder();
        for (int stores = 1 + draft.below(3); stores > 0; stores--) {
            Draft.Shape young = draft.oneIn(4) ? draft.shape(1) : draft.small(1);
            String place = holder + "." + draft.field(draft.shapeOf(holder));
            draft.write(place + " = mutable " + young);
            draft.hold(1, young.words());
            if (draft.oneIn(3)) {
                draft.write(place + ".0 = mutable 0 1");
            }
        }
    }

    /** A store in every cell of a list, which overflows a remembered set. */
    private void storeAlongList() {
        String list = draft.list().orElseGet(this::newList);
        Draft.Shape young = draft.small(0);
        long cells = Math.min(draft.lengthOf(list), draft.keep(2, 1, young.words()));
        draft.write("c = " + list);
        draft.repeat(Math.max(1, cells), "c.1 = mutable " + young, "c = c.0");
    }

    private String newList() {
        list(draft.small(2));
        age();
        return draft.list().orElseThrow();
    }

    /** Unlinks most of a list's cells, which leaves holes among old objects. */
    private void thin() {
        String list = draft.list().orElseGet(this::newList);
        thin(list, draft.lengthOf(list));
    }

    private void thin(String list, long length) {
        int stride = 2 + draft.below(6);
        draft.write("c = " + list);
        draft.repeat(
                Math.max(1, Math.min(length / stride, 4 * draft.affordable(stride))),
                "c.0 = c" + ".0".repeat(stride),
                "c = c.0");
    }

    /** Moves the only pointer to an object back and forth while a collection may be under way. */
    private void move() {
        String from = draft.place();
        String to = draft.place();
        String pause = draft.has(Trait.STEP) && draft.oneIn(2)
                ? "collect step"
                : "junk = mutable " + draft.shape(0, Math.min(500, draft.pick(draft.plan.sizes)));
        long cost = pause.startsWith("collect") ? draft.costOfCollection() : 1;
        Optional<String> list = draft.list().filter(name -> draft.oneIn(2));
        list.ifPresent(draft::share);
        draft.write(from + " = " + list.orElse("mutable 1 1"));
        list.ifPresent(draft::drop);
        long passes = draft.upTo(Math.min(draft.plan.turnover / 500, draft.affordable(6) / cost));
        draft.repeat(passes, "c = " + from, from + " = " + to, to + " = c", "drop c", pause);
        draft.spend(passes * cost);
    }

    private void drop() {
        draft.list().ifPresentOrElse(draft::drop, () -> draft.write(draft.place() + " = null"));
        draft.write("drop c");
    }

    /** Fills the heap to the last object, works on what is left, and empties it again. */
    private void fill() {
        if (!draft.has(Trait.OUT_OF_MEMORY)
                || draft.plan.heapWords > MOST_FILLED_WORDS
                || (inThread && !draft.oneIn(4))) {
            oldToYoung();
            return;
        }
        Draft.Shape shape = draft.shape(1);
        if (draft.plan.heapWords / shape.words() > 4 * draft.affordable(1)) {
            shape = draft.shape(
                    1, (int) Math.min(draft.plan.heapWords / 16, draft.plan.heapWords / (4 * draft.affordable(1))));
        }
        long cells = draft.plan.heapWords / shape.words();
        if (draft.oneIn(2)) {
            // A copy that runs out of room takes another path, where workers can meet too.
            shared();
            collect();
        }
        draft.write("fill full " + shape);
        draft.spend(cells);
        for (int times = draft.below(3); times > 0; times--) {
            collect();
        }
        if (!draft.oneIn(3)) {
            thin("full", cells / 3);
            collect();
            draft.write("fill full "
                    + draft.shape(1, (int) shape.words() + draft.below(4 * shape.words()) - Plan.OVERHEAD));
            collect();
        }
        draft.write("drop full c");
    }

    /** Enough collections for a mark colour, an age or an epoch of eight bits to come round again, each with a young pair to keep. */
    private void manyCycles(boolean epoch) {
        long times = epoch ? EPOCH : draft.upTo(Math.min(9, draft.affordable(8) / draft.costOfCollection()));
        Draft.Shape young = draft.shape(1);
        young = young.words() * times <= draft.plan.turnover
                ? young
                : draft.shape(1, (int) (draft.plan.turnover / times));
        draft.hold(4, 2 * young.words());
        String place = draft.place();
        draft.repeat(
                times,
                "c = " + place,
                place + " = mutable " + young,
                place + ".0 = mutable 0 1",
                epoch && draft.oneIn(2) ? "collect" : collection());
        draft.spend(epoch ? 0 : times * draft.costOfCollection());
    }

    /** Threads that each work on the shared objects or on their own, and leave what they have made in a box. */
    private void threads() {
        int count = 2 + (draft.oneIn(2) ? 0 : draft.below(3));
        draft.write("box = mutable " + count + " 0");
        boolean owned = draft.oneIn(2);
        if (owned) {
            draft.block("unroll " + count + " as i", () -> draft.write("own$i = mutable 1 0"));
        }
        age();
        inThread = true;
        for (int thread = 0; thread < count; thread++) {
            String place = owned ? "own" + thread + ".0" : "box." + thread;
            draft.thread(count, () -> threadBody(place));
        }
        inThread = false;
        draft.write(draft.has(Trait.MINOR) && !draft.oneIn(3) ? "collect minor" : collection());
    }

    private void threadBody(String place) {
        for (int parts = 1 + draft.below(3); parts > 0; parts--) {
            switch (draft.below(9)) {
                case 0, 1 -> draft.write(place + " = mutable 1 1");
                case 2, 6 ->
                    draft.repeat(
                            draft.oneIn(2)
                                    ? 1
                                    : draft.upTo(Math.min(6, draft.affordable(1) / draft.costOfCollection() + 2)),
                            collection());
                case 3 -> churn();
                case 4 -> draft.write("idle");
                case 5 -> {
                    long cells = draft.keep(2, 1, 2L + Plan.OVERHEAD);
                    draft.repeat(
                            cells,
                            draft.oneIn(2)
                                    ? List.of(place + " = immutable " + place + " : 3")
                                    : List.of("a = immutable a : 3", "junk = mutable " + draft.small(0)));
                }
                default -> draft.pick(draft.oneIn(2) ? building : changing).run();
            }
        }
        if (draft.has(Trait.IDLE_DETACH) && draft.oneIn(3)) {
            draft.write("idle");
        }
    }
}
