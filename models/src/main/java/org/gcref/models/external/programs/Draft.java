package org.gcref.models.external.programs;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.gcref.models.external.protocol.Trait;

/**
 * A program that is being written, with a rough account of what it holds. Programs allow mistakes, so the account need
 * only be near enough to keep most statements useful and the heap within its {@link Plan}.
 */
final class Draft {
    private static final int VARIABLES = 3;

    /** What later collections will spend on checking a live object, in statements. */
    private static final int CHECKS = 5;

    final Plan plan;
    private final List<String> lines = new ArrayList<>();
    private SplittableRandom random = new SplittableRandom(0);
    private Map<String, Shape> holders = new TreeMap<>();
    private Map<String, Chain> lists = new TreeMap<>();
    private long liveWords;
    private long liveObjects;
    private long statements;
    private long allowance;
    private int depth;

    /** The counts of a mutable object. */
    record Shape(int pointers, int data) {
        long words() {
            return (long) pointers + data + Plan.OVERHEAD;
        }

        @Override
        public String toString() {
            return pointers + " " + data;
        }
    }

    /**
     * A list, linked by the first field.
     *
     * @param words those that dropping it frees
     */
    record Chain(long length, long words) {}

    Draft(Plan plan) {
        this.plan = plan;
        statements = plan.statements;
        lines.addAll(List.of("heap " + plan.heapWords, "allow mistakes"));
    }

    List<String> lines() {
        return lines;
    }

    boolean has(Trait trait) {
        return plan.handshake.has(trait);
    }

    /** Gives the next phase its choices, and its part of what so many are left with. */
    void beginPhase(long seed, int phasesLeft) {
        random = new SplittableRandom(seed);
        allowance = Math.max(8, Math.min(statements, statements * 3 / (phasesLeft + 1)));
    }

    int below(long bound) {
        return (int) random.nextLong(Math.max(1, bound));
    }

    boolean oneIn(int odds) {
        return below(odds) == 0;
    }

    <T> T pick(List<T> choices) {
        return choices.get(below(choices.size()));
    }

    /** A number from 1 to {@code most}, which is often the most. */
    long upTo(long most) {
        return Math.max(1, oneIn(3) ? most : Plan.spread(random, Math.max(1, oneIn(2) ? most / 16 : 1), most));
    }

    /** Writes statements. */
    void write(String... texts) {
        for (String text : texts) {
            lines.add("  ".repeat(depth) + text);
        }
    }

    void block(String head, Runnable body) {
        write(head);
        depth++;
        body.run();
        depth--;
        write("end");
    }

    void repeat(long times, String... body) {
        repeat(times, List.of(body));
    }

    void repeat(long times, List<String> body) {
        spend(times * body.size());
        if (times == 1) {
            body.forEach(this::write);
        } else {
            block("repeat " + times, () -> body.forEach(this::write));
        }
    }

    /** Writes a thread block, whose changes to the variables end with it. It gets a part of the phase's statements. */
    void thread(int threads, Runnable body) {
        Map<String, Shape> holdersBefore = new TreeMap<>(holders);
        Map<String, Chain> listsBefore = new TreeMap<>(lists);
        long whole = allowance;
        allowance = Math.max(8, whole / threads);
        lists.replaceAll((name, list) -> new Chain(list.length(), 0));
        block("thread", body);
        holders = holdersBefore;
        lists = listsBefore;
        allowance = whole;
    }

    void spend(long count) {
        statements = Math.max(0, statements - count);
    }

    /** How many passes of so many statements the phase can afford. */
    long affordable(int statementsInPass) {
        return Math.max(1, allowance / statementsInPass);
    }

    /** What a check of the whole heap costs, in statements. */
    long costOfCollection() {
        return 20 + liveObjects + liveWords / 64;
    }

    long room() {
        return Math.max(0, plan.liveWords - liveWords);
    }

    /** How many passes a loop gets that keeps so much in each. It is counted as live. */
    long keep(int statementsInPass, int objects, long words) {
        long fit = room() / (plan.grows ? 1 : 2) / words;
        long most = affordable(statementsInPass + CHECKS * objects);
        long passes = plan.grows && fit <= most ? Math.max(1, fit * 3 / 4) : upTo(Math.min(most, fit));
        hold(passes * objects, passes * words);
        return passes;
    }

    void hold(long objects, long words) {
        liveObjects += objects;
        liveWords += words;
    }

    /** A shape of one of the plan's sizes that there is room for, with at least so many pointers. */
    Shape shape(int leastPointers) {
        int words = oneIn(8) ? Plan.near(pick(plan.thresholds), random) : pick(plan.sizes);
        return shape(leastPointers, words <= room() / 2 ? words : plan.sizes.get(0));
    }

    Shape small(int leastPointers) {
        return shape(leastPointers, oneIn(4) ? 1 + below(30) : plan.sizes.get(0));
    }

    Shape shape(int leastPointers, int size) {
        int words = Math.max(size, leastPointers);
        int pointers = switch (below(4)) {
            case 0 -> words;
            case 1 -> leastPointers;
            case 2 -> Math.max(leastPointers, words - 1);
            default -> leastPointers + below(words - leastPointers + 1L);
        };
        return new Shape(pointers, words - pointers);
    }

    /** The statements that make an object. Its last data word is set, since a short copy would leave a zero unnoticed. */
    List<String> allocate(String variable, Shape shape) {
        List<String> made = new ArrayList<>(List.of(variable + " = mutable " + shape));
        if (shape.data() > 0 && !oneIn(3)) {
            made.add(variable + ":" + (shape.data() - 1) + " = " + (oneIn(4) ? random.nextLong() : 1 + below(99)));
        }
        return made;
    }

    /** A field: the first, the last, one where a card or a page may end, or any. */
    int field(Shape shape) {
        int choice = below(5);
        int index = choice == 0
                ? 0
                : choice == 1
                        ? Plan.near(pick(plan.thresholds), random)
                        : choice == 2 ? below(shape.pointers()) : Integer.MAX_VALUE;
        return Math.min(index, shape.pointers() - 1);
    }

    /** Makes a mutable object with pointers in one of the variables for them. */
    String newHolder(Shape shape) {
        String name = "h" + (holders.size() < VARIABLES ? holders.size() : below(VARIABLES));
        allocate(name, shape).forEach(this::write);
        holders.put(name, shape);
        hold(1, shape.words());
        return name;
    }

    /** One of those variables. */
    String holder() {
        return holders.isEmpty() ? newHolder(shape(1)) : pick(List.copyOf(holders.keySet()));
    }

    Shape shapeOf(String holder) {
        return holders.getOrDefault(holder, new Shape(1, 0));
    }

    /** A field of a holder. */
    String place() {
        String holder = holder();
        return holder + "." + field(shapeOf(holder));
    }

    /** A variable for a list, which may be empty. */
    String listName() {
        return "l" + below(VARIABLES);
    }

    Optional<String> list() {
        return lists.isEmpty() ? Optional.empty() : Optional.of(pick(List.copyOf(lists.keySet())));
    }

    long lengthOf(String list) {
        return chain(list).length();
    }

    private Chain chain(String list) {
        return lists.getOrDefault(list, new Chain(0, 0));
    }

    /** Notes that a list has grown, by words that are counted as live already. */
    void extend(String list, long cells, long words) {
        lists.put(list, new Chain(lengthOf(list) + cells, chain(list).words() + words));
    }

    /** Notes that something else may keep a list from now on. */
    void share(String list) {
        lists.put(list, new Chain(lengthOf(list), 0));
    }

    void drop(String list) {
        write("drop " + list);
        hold(chain(list).words() == 0 ? 0 : -lengthOf(list), -chain(list).words());
        lists.remove(list);
    }
}
