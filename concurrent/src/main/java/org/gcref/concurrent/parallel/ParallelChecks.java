package org.gcref.concurrent.parallel;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.gcref.concurrent.blocks.Blocks;
import org.gcref.concurrent.runtime.HeapMemory;
import org.gcref.concurrent.runtime.Mortals;
import org.gcref.concurrent.runtime.World;
import org.gcref.spec.Addresses;
import org.gcref.spec.Entry;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;
import org.gcref.spec.Kind;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.qual.Address;

/** The monitors. Many races leave a correct heap behind in a small test, and only these see them. */
final class ParallelChecks {
    /** Announced before and after each collection. */
    static final String AT_REST = "parallel.at-rest";

    /** Announced just before the workers start on the roots. */
    static final String CONDEMNED = "parallel.condemned";

    /** Announced by a worker as it begins and ends the scan of a block. */
    static final String SCANNING = "parallel.scanning";

    private final Parts parts;
    private final Blocks blocks;
    private final HeapMemory memory;

    private ParallelChecks(Parts parts) {
        this.parts = parts;
        blocks = parts.blocks();
        memory = parts.memory();
    }

    static void register(Parts parts) {
        ParallelChecks checks = new ParallelChecks(parts);
        Machine machine = parts.machine();
        parts.memory().watch(machine, Invariant.FORWARDED_ONCE, checks::forwardedOnce);
        parts.memory().watch(machine, Invariant.COPY_BEFORE_FORWARD, checks::copyBeforeForward);
        machine.monitor(Invariant.IDLE_MEANS_NO_WORK, Machine.EVERY_STEP, checks::nothingPendingWhenIdle);
        machine.monitor(Invariant.IDLE_MEANS_NO_WORK, SCANNING, checks::scannerIsCounted);
        machine.monitor(Invariant.ONE_OWNER_PER_BLOCK, AT_REST, checks::eachBlockInOnePlace);
        machine.monitor(Invariant.ROOM_TO_COPY, AT_REST, checks::roomToCopy);
        machine.monitor(Invariant.REMEMBERED_SET_COMPLETE, AT_REST, checks::remembered);
    }

    /** Adds the monitors that look at the tables outside the heap. */
    static void register(Parts parts, World<?> world) {
        ParallelChecks checks = new ParallelChecks(parts);
        parts.machine()
                .monitor(Invariant.REMEMBERED_SET_COMPLETE, AT_REST, () -> checks.settledAreOld(world.mortals()));
        if (parts.tuning().duplicates()) {
            parts.machine().monitor(Invariant.STABLE_POINTERS_HOLD, CONDEMNED, () -> checks.stableAreSingle(world));
        }
    }

    private Optional<String> settledAreOld(Mortals mortals) {
        return mortals.peekSettled()
                .filter(object ->
                        generationOf(Addresses.of(object)) < parts.tuning().generations() - 1)
                .mapToObj(object ->
                        "a weak pointer or a finaliser that minor collections pass over leads to the young object at "
                                + object)
                .findFirst();
    }

    private Optional<String> stableAreSingle(World<?> world) {
        for (Entry entry : world.stablePointers().peek()) {
            @Address int object = entry.pointer();
            while (Header.isIndirection(memory.peek(object))) {
                object = Header.target(memory.peek(object));
            }
            if (Claim.mayDuplicate(memory.peek(object))) {
                return Optional.of("the object at " + object + " has a stable pointer, and may be duplicated");
            }
        }
        return Optional.empty();
    }

    /** In from-space only headers are written, so a word there that looks like a forwarding pointer is one. */
    private boolean inFromSpace(int address) {
        int block = blocks.blockOf(Addresses.of(address));
        return block < blocks.count() && Blocks.isCondemnedSmall(blocks.peekState(block));
    }

    private Optional<String> forwardedOnce(int address, long old, long word) {
        if (!Header.isForwarded(old) || !inFromSpace(address)) {
            return Optional.empty();
        }
        long header = memory.peek(Header.target(old));
        return parts.tuning().duplicates() && Header.is(header, Kind.IMMUTABLE)
                ? Optional.empty()
                : Optional.of("the object at " + address + " (" + Header.describe(header)
                        + ") was claimed again after it had" + " been copied to " + Header.target(old));
    }

    private Optional<String> copyBeforeForward(int address, long old, long word) {
        if (!Header.isForwarded(word) || !inFromSpace(address)) {
            return Optional.empty();
        }
        @Address int copy = Header.target(word);
        long header = memory.peek(copy);
        boolean whole = Header.isObject(header) && Header.size(header) == Header.extent(word);
        for (int index = 1; whole && index < Header.extent(word); index++) {
            whole = memory.peek(Addresses.plus(copy, index)) == memory.peek(Addresses.of(address + index));
        }
        return whole
                ? Optional.empty()
                : Optional.of("the object at " + address + " was forwarded to " + copy + " before it was all there");
    }

    private Optional<String> nothingPendingWhenIdle() {
        for (int space = 0;
                parts.termination().peekRunning() == 0
                        && space < parts.pending().size();
                space++) {
            if (parts.pending().get(space).peekSize() > 0) {
                return Optional.of("no worker is running, but a block of space " + space + " is pending");
            }
        }
        return Optional.empty();
    }

    private Optional<String> scannerIsCounted() {
        return parts.termination().peekRunning() > 0
                ? Optional.empty()
                : Optional.of("no worker counts as running, but one is scanning a block");
    }

    private Optional<String> eachBlockInOnePlace() {
        int[] places = new int[blocks.count()];
        for (int space = 0; space < parts.tuning().spaces(); space++) {
            for (int block = parts.spaces().peekFirst(space); block != Blocks.NONE; block = blocks.peekLink(block)) {
                if (places[block] > 0 || Blocks.space(blocks.peekState(block)) != space) {
                    return Optional.of("block " + block + " is listed twice, or under the wrong space");
                }
                int size = blocks.peekGroupSize(block);
                IntStream.range(block, block + size).forEach(member -> places[member]++);
            }
        }
        for (int block = 0; block < places.length; block++) {
            int count = places[block] + (parts.allocator().peekTaken(block) ? 0 : 1);
            if (count != 1 || blocks.peekOwned(block)) {
                return Optional.of("block " + block + " is in " + count + " of the spaces and the free set"
                        + (blocks.peekOwned(block) ? ", and a thread still owns it" : ""));
            }
        }
        return Optional.empty();
    }

    /** Counts from the descriptors, not from the running totals that allocation trusts. */
    private Optional<String> roomToCopy() {
        long smallWords = 0;
        int free = 0;
        for (int block = 0; block < blocks.count(); block++) {
            long state = blocks.peekState(block);
            smallWords +=
                    state == Blocks.UNUSED || Blocks.isLarge(state) ? 0 : blocks.peekTop(block) - blocks.start(block);
            free += parts.allocator().peekTaken(block) ? 0 : 1;
        }
        int needed = parts.reserve().toSpaceBlocks(smallWords);
        return needed <= free
                ? Optional.empty()
                : Optional.of(smallWords + " words of small objects could need " + needed + " blocks, but " + free
                        + " are free");
    }

    private Optional<String> remembered() {
        Set<Long> listed = new HashSet<>();
        parts.remembered().list().forEach(set -> set.peek().forEach(listed::add));
        for (int space = parts.tuning().firstSpaceOf(1); space < parts.tuning().spaces(); space++) {
            for (int block = parts.spaces().peekFirst(space); block != Blocks.NONE; block = blocks.peekLink(block)) {
                for (@Address int at = blocks.start(block); at < blocks.peekTop(block); ) {
                    long header = memory.peek(at);
                    if (youngestChild(at, header) < parts.tuning().generationOf(space) && !listed.contains((long) at)) {
                        return Optional.of(Header.describe(header) + ", at " + at
                                + ", points into a younger generation and is not remembered");
                    }
                    at = Addresses.plus(at, Math.max(1, Header.extent(header)));
                }
            }
        }
        return Optional.empty();
    }

    private int youngestChild(@Address int object, long header) {
        int youngest = Header.isIndirection(header) ? generationOf(Header.target(header)) : Integer.MAX_VALUE;
        for (int field = 0; Header.isObject(header) && field < Header.pointers(header); field++) {
            youngest = Math.min(
                    youngest, generationOf(Addresses.of(memory.peek(Header.fieldAddress(object, header, field)))));
        }
        return youngest;
    }

    private int generationOf(@Address int pointer) {
        return pointer == Addresses.NULL
                ? Integer.MAX_VALUE
                : parts.tuning().generationOf(Blocks.space(blocks.peekState(blocks.blockOf(pointer))));
    }
}
