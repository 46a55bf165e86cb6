package org.gcref.concurrent.policy.block;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gcref.spec.Addresses;
import org.gcref.spec.Invariant;
import org.gcref.spec.Region;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/**
 * The block descriptors. A block's number follows from any address in it by a shift, and indexes one array for each
 * field.
 *
 * <p>A block is free, or holds small objects, or begins a <em>group</em> of blocks that holds one large object. Blocks
 * in use belong to a numbered <em>space</em>. A thread may fill or scan a block only while it is its owner
 * (ONE-OWNER-PER-BLOCK).
 */
public final class BlockDescriptors {
    /** No block: the end of a list. */
    public static final int NONE = -1;

    /** The state of a block that is free, or in a group but not its first. */
    public static final long UNUSED = 0;

    private static final long IN_USE = 1;
    private static final long CONDEMNED = 2;
    private static final long LARGE = 4;
    private static final long RETAINED = 8;
    private static final int SPACE_SHIFT = 8;
    private static final long NOBODY = 0;

    /** Why a block cannot move: its objects were allocated pinned, or a pin has been in it since it was last collected. */
    private static final long FOR_LIFE = 1;

    private static final long FOR_NOW = 2;

    private final int shift;
    private final int count;

    /** Read for every pointer, so it is dense and seldom written. Workers cache the other fields (section 3.7). */
    private final Words states;

    private final Words claims;
    private final Words tops;
    private final Words scans;
    private final Words links;
    private final Words queueLinks;
    private final Words owners;
    private final Words pins;

    public BlockDescriptors(Machine machine, int count, int blockWords) {
        this.count = count;
        shift = Integer.numberOfTrailingZeros(blockWords);
        states = machine.words("block.state", count);
        claims = machine.words("block.claim", count);
        tops = machine.words("block.top", count);
        scans = machine.words("block.scan", count);
        links = machine.words("block.link", count);
        queueLinks = machine.words("block.queue", count);
        owners = machine.words("block.owner", count);
        pins = machine.words("block.pinned", count);
        machine.watch(Invariant.ONE_OWNER_PER_BLOCK, owners, BlockDescriptors::checkHandOver);
    }

    private static Optional<String> checkHandOver(int block, long old, long owner) {
        return (old == NOBODY) != (owner == NOBODY)
                ? Optional.empty()
                : Optional.of("block " + block
                        + (old == NOBODY ? " was given up twice" : " was taken while it had an owner"));
    }

    public int count() {
        return count;
    }

    public int blockWords() {
        return 1 << shift;
    }

    public int blockOf(@Address int address) {
        return (address - Addresses.BASE) >> shift;
    }

    public @Address int start(int block) {
        return Addresses.plus(Addresses.BASE, block << shift);
    }

    /** The blocks that this many words take. */
    public int blocksFor(int words) {
        return ((words - 1) >> shift) + 1;
    }

    public static long state(int space, boolean large) {
        return IN_USE | (large ? LARGE : 0) | (long) space << SPACE_SHIFT;
    }

    public static int space(long state) {
        return (int) (state >> SPACE_SHIFT);
    }

    /** Whether the block is from-space in the collection under way. */
    public static boolean isCondemned(long state) {
        return (state & CONDEMNED) != 0;
    }

    /** Whether its objects are copied in the collection under way. */
    public static boolean isCondemnedSmall(long state) {
        return (state & (CONDEMNED | LARGE | RETAINED)) == CONDEMNED;
    }

    /** Whether the block is condemned, but its small objects stay where they are. */
    public static boolean isRetained(long state) {
        return (state & RETAINED) != 0;
    }

    public static boolean isLarge(long state) {
        return (state & LARGE) != 0;
    }

    /** A block's state changes only while no other thread can reach it: a condemned block stays so until the end. */
    public long state(int block) {
        return states.get(block);
    }

    public long peekState(int block) {
        return states.peek(block);
    }

    public void setState(int block, long state) {
        states.set(block, state);
        if (state == UNUSED) {
            pins.set(block, 0);
        }
    }

    public void condemn(int block) {
        states.set(block, states.get(block) | CONDEMNED | (isSharedByPinned(block) ? RETAINED : 0));
        pins.set(block, pins.get(block) & ~FOR_NOW);
    }

    /** Notes that a block has a pin in it. If it is condemned and has small objects, it is then retained. */
    public void hold(int block) {
        pins.set(block, pins.get(block) | FOR_NOW);
        if (isCondemnedSmall(state(block))) {
            states.set(block, state(block) | RETAINED);
        }
    }

    /**
     * Claims a condemned large object for a space, without copying it. Exactly one worker is told true
     * (FORWARDED-ONCE).
     */
    public boolean claimLarge(int block, int space) {
        return claims.getOpaque(block) == 0 && claims.compareAndSet(block, 0, space + 1L);
    }

    /** The space that a large object has been claimed for, or {@link #NONE}. The number is all that a loser learns. */
    public int claimedSpace(int block) {
        return (int) claims.getOpaque(block) - 1;
    }

    /** Moves a claimed large object to its new space, once the workers have finished. */
    public void settleClaim(int block) {
        states.set(block, state(claimedSpace(block), true));
        claims.set(block, 0);
    }

    /** Notes that a block that has just been taken is for objects that are allocated pinned (PINNED-NEVER-MOVES). */
    public void pinForLife(int block) {
        pins.set(block, FOR_LIFE);
    }

    /** Whether it is one of those, and not a large object's. */
    public boolean isSharedByPinned(int block) {
        return (pins.get(block) & FOR_LIFE) != 0 && !isLarge(state(block));
    }

    public boolean peekPinnedForLife(int block) {
        return (pins.peek(block) & FOR_LIFE) != 0;
    }

    public boolean isPinned(int block) {
        return pins.get(block) != 0;
    }

    /** The end of the block's objects; for a large object, somewhere in the last block of its group. */
    public @Address int top(int block) {
        return tops.getPointer(block);
    }

    public @Address int peekTop(int block) {
        return tops.peekPointer(block);
    }

    public void setTop(int block, @Address int top) {
        tops.set(block, top);
    }

    /** The blocks in the group that begins here, which is 1 for small objects. */
    public int groupSize(int block) {
        return Math.max(1, blocksFor(top(block) - start(block)));
    }

    public int peekGroupSize(int block) {
        return Math.max(1, blocksFor(peekTop(block) - start(block)));
    }

    /** The first object that has not been scavenged. */
    public @Address int scan(int block) {
        return scans.getPointer(block);
    }

    public void setScan(int block, @Address int scan) {
        scans.set(block, scan);
    }

    /** The next block of the same space. */
    public int link(int block) {
        return (int) links.get(block);
    }

    public int peekLink(int block) {
        return (int) links.peek(block);
    }

    public void setLink(int block, int next) {
        links.set(block, next);
    }

    /** The next block in a pending set or a partly-free list. A block is in at most one of those. */
    public int queueLink(int block) {
        return (int) queueLinks.get(block);
    }

    public void setQueueLink(int block, int next) {
        queueLinks.set(block, next);
    }

    /** Records that the calling thread now fills or scans this block. */
    public void own(int block) {
        owners.set(block, 1);
    }

    public void disown(int block) {
        owners.set(block, NOBODY);
    }

    public boolean peekOwned(int block) {
        return owners.peek(block) != NOBODY;
    }

    /** Describes the objects of a block in a space. */
    @FunctionalInterface
    public interface Describer {
        Region describe(@Address int start, @Address int top, int space);
    }

    /** What every word up to the end of the heap is used for. */
    public List<Region> peekRegions(@Address int end, Describer objects) {
        List<Region> regions = new ArrayList<>();
        @Address int covered = Addresses.BASE;
        for (int block = 0; block < count; block++) {
            if (peekState(block) != UNUSED) {
                if (covered != start(block)) {
                    regions.add(new Region(covered, start(block), Region.Use.FREE));
                }
                regions.add(objects.describe(start(block), peekTop(block), space(peekState(block))));
                covered = start(block + peekGroupSize(block));
                regions.add(new Region(peekTop(block), covered, Region.Use.WASTE));
            }
        }
        regions.add(new Region(covered, start(count), Region.Use.FREE));
        regions.add(new Region(start(count), end, Region.Use.WASTE));
        return regions;
    }
}
