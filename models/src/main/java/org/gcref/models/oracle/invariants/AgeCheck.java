package org.gcref.models.oracle.invariants;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import org.gcref.models.oracle.heap.HeapImage;
import org.gcref.models.oracle.heap.RawHeap;
import org.gcref.models.oracle.state.Roots;
import org.gcref.reference.Ages;
import org.gcref.reference.Node;
import org.gcref.spec.Aging;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;
import org.gcref.spec.Kind;
import org.gcref.spec.Region;

/**
 * AGE-FOLLOWS-POLICY. Which pointer reaches an object first depends on the schedule, so each survivor's new age must be
 * the one that some pointer to it would have given.
 */
public final class AgeCheck {
    private final Ages ages;
    private final int oldest;
    private final List<Node> live;
    private final int[] agesBefore;
    private final int[] addressesBefore;

    /** Notes where the live objects are as a collection of generations 0 to {@code oldest} begins. */
    public AgeCheck(Aging aging, int oldest, GraphComparison before) {
        Ages policy = new Ages(aging);
        ages = policy;
        this.oldest = oldest;
        live = before.live();
        agesBefore = live.stream()
                .mapToInt(node -> ageOf(policy, before.image().regionAt(node.address())))
                .toArray();
        addressesBefore = live.stream().mapToInt(Node::address).toArray();
    }

    private static int ageOf(Ages ages, Region region) {
        return ages.age(region.generation(), region.step());
    }

    /**
     * The table of weak pointers counts as a root of each.
     *
     * @param asIfRooted the other objects that may age as a root's do, whatever points to them
     */
    public void finish(
            RawHeap heap, HeapImage image, Roots roots, Predicate<Node> survivors, Predicate<Node> asIfRooted) {
        BitSet offsets = new BitSet();
        live.stream().filter(survivors).forEach(node -> offsets.set(node.address() - image.origin()));
        Ranks ranks = new Ranks(offsets);
        // For each survivor, one bit for each age of a parent that is not mutable, and the top bit for any other
        // pointer.
        long[] reachedFrom = new long[live.size()];
        forEachPointer(heap, image, roots, (pointer, source) -> {
            int rank = ranks.of(pointer - image.origin());
            if (rank >= 0) {
                reachedFrom[rank] |= source;
            }
        });
        for (int index = 0; index < live.size(); index++) {
            Node node = live.get(index);
            if (!survivors.test(node)) {
                continue;
            }
            int age = ageOf(ages, image.regionAt(node.address()));
            boolean condemned = ages.generation(agesBefore[index]) <= oldest;
            boolean legal = condemned
                    ? isReachable(
                            agesBefore[index],
                            age,
                            reachedFrom[ranks.of((long) node.address() - image.origin())]
                                    | (node.kind() == Kind.WEAK || asIfRooted.test(node) ? Long.MIN_VALUE : 0))
                    : age == agesBefore[index] && node.address() == addressesBefore[index];
            if (!legal) {
                throw Invariant.AGE_FOLLOWS_POLICY.violated(roots.describe(node) + " went from "
                        + ages.describe(agesBefore[index]) + " to " + ages.describe(age)
                        + (condemned
                                ? ", which no pointer to it justifies"
                                : ", in a collection that does not cover it")
                        + heap.blame("its header", node.address()));
            }
        }
    }

    private boolean isReachable(int before, int after, long sources) {
        boolean reachable = sources < 0 && ages.next(before) == after;
        for (long rest = sources & Long.MAX_VALUE; rest != 0; rest &= rest - 1) {
            reachable |= ages.next(before, Long.numberOfTrailingZeros(rest)) == after;
        }
        return reachable;
    }

    private interface PointerVisitor {
        void visit(long pointer, long source);
    }

    /** Every pointer there is: dead old objects and updated thunks promote too. */
    private void forEachPointer(RawHeap heap, HeapImage image, Roots roots, PointerVisitor visitor) {
        Arrays.stream(roots.pointers()).forEach(pointer -> visitor.visit(pointer, Long.MIN_VALUE));
        for (Region region : image.regions()) {
            long fromImmutable = 1L << ageOf(ages, region);
            heap.forEachPointer(
                    region,
                    (holder, header, field, pointer) -> visitor.visit(
                            pointer,
                            Header.is(header, Kind.MUTABLE) || Header.is(header, Kind.WEAK)
                                    ? Long.MIN_VALUE
                                    : fromImmutable));
        }
    }
}
