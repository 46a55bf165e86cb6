package org.gcref.concurrent.policy.parallelcopy;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.policy.block.BlockDescriptors;
import org.gcref.concurrent.runtime.mutator.MutatorWorld;
import org.gcref.concurrent.runtime.weak.ReferenceProcessor;
import org.gcref.spec.Addresses;
import org.gcref.spec.Entry;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;
import org.gcref.spec.Kind;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.qual.Address;

/** The monitors. Many races leave a correct heap behind in a small test, and only these see them. */
public final class ParallelMonitors {
    /** Announced before and after each collection. */
    static final String AT_REST = "parallel.at-rest";

    /** Announced just before the workers start on the roots. */
    static final String CONDEMNED = "parallel.condemned";

    /** Announced by a worker as it begins and ends the scan of a block. */
    static final String SCANNING = "parallel.scanning";

    private final ParallelContext context;
    private final BlockDescriptors blocks;
    private final HeapMemory memory;

    private ParallelMonitors(ParallelContext context) {
        this.context = context;
        blocks = context.blocks();
        memory = context.memory();
    }

    public static void register(ParallelContext context) {
        ParallelMonitors checks = new ParallelMonitors(context);
        Machine machine = context.machine();
        context.memory().watch(machine, Invariant.FORWARDED_ONCE, checks::forwardedOnce);
        context.memory().watch(machine, Invariant.COPY_BEFORE_FORWARD, checks::copyBeforeForward);
        machine.monitor(Invariant.IDLE_MEANS_NO_WORK, Machine.EVERY_STEP, checks::nothingPendingWhenIdle);
        machine.monitor(Invariant.IDLE_MEANS_NO_WORK, SCANNING, checks::scannerIsCounted);
        machine.monitor(Invariant.ONE_OWNER_PER_BLOCK, AT_REST, checks::eachBlockInOnePlace);
        machine.monitor(Invariant.ROOM_TO_COPY, AT_REST, checks::roomToCopy);
        machine.monitor(Invariant.REMEMBERED_SET_COMPLETE, AT_REST, checks::remembered);
    }

    /** Adds the monitors that look at the tables outside the heap. */
    public static void register(ParallelContext context, MutatorWorld<?> world) {
        ParallelMonitors checks = new ParallelMonitors(context);
        context.machine()
                .monitor(
                        Invariant.REMEMBERED_SET_COMPLETE,
                        AT_REST,
                        () -> checks.settledAreOld(world.sharedRoots().references()));
        if (context.tuning().duplicates()) {
            context.machine().monitor(Invariant.STABLE_POINTERS_HOLD, CONDEMNED, () -> checks.stableAreSingle(world));
        }
    }

    private Optional<String> settledAreOld(ReferenceProcessor references) {
        return references
                .peekSettled()
                .filter(object -> generationOf(context.memory().addressIn(object))
                        < context.tuning().generations() - 1)
                .mapToObj(object ->
                        "a weak pointer or a finaliser that minor collections pass over leads to the young object at "
                                + object)
                .findFirst();
    }

    private Optional<String> stableAreSingle(MutatorWorld<?> world) {
        for (Entry entry : world.sharedRoots().stablePointers().peek()) {
            @Address int object = entry.pointer();
            while (Header.isIndirection(memory.peek(object))) {
                object = Header.target(memory.peek(object));
            }
            if (Forwarding.mayDuplicate(memory.peek(object))) {
                return Optional.of("the object at " + object + " has a stable pointer, and may be duplicated");
            }
        }
        return Optional.empty();
    }

    /** In from-space only headers are written, so a word there that looks like a forwarding pointer is one. */
    private boolean inFromSpace(int address) {
        int block = blocks.blockOf(context.memory().addressIn(address));
        return block < blocks.count() && BlockDescriptors.isCondemnedSmall(blocks.peekState(block));
    }

    private Optional<String> forwardedOnce(int address, long old, long word) {
        if (!Header.isForwarded(old) || !inFromSpace(address)) {
            return Optional.empty();
        }
        long header = memory.peek(Header.target(old));
        return context.tuning().duplicates() && Header.is(header, Kind.IMMUTABLE)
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
            whole = memory.peek(Addresses.plus(copy, index)) == memory.peek(memory.addressIn((long) address + index));
        }
        return whole
                ? Optional.empty()
                : Optional.of("the object at " + address + " was forwarded to " + copy + " before it was all there");
    }

    private Optional<String> nothingPendingWhenIdle() {
        for (int space = 0;
                context.termination().peekRunning() == 0
                        && space < context.pending().size();
                space++) {
            if (context.pending().get(space).peekSize() > 0) {
                return Optional.of("no worker is running, but a block of space " + space + " is pending");
            }
        }
        return Optional.empty();
    }

    private Optional<String> scannerIsCounted() {
        return context.termination().peekRunning() > 0
                ? Optional.empty()
                : Optional.of("no worker counts as running, but one is scanning a block");
    }

    private Optional<String> eachBlockInOnePlace() {
        int[] places = new int[blocks.count()];
        for (int space = 0; space < context.tuning().spaces(); space++) {
            for (int block = context.spaces().peekFirst(space);
                    block != BlockDescriptors.NONE;
                    block = blocks.peekLink(block)) {
                if (places[block] > 0 || BlockDescriptors.space(blocks.peekState(block)) != space) {
                    return Optional.of("block " + block + " is listed twice, or under the wrong space");
                }
                int size = blocks.peekGroupSize(block);
                IntStream.range(block, block + size).forEach(member -> places[member]++);
            }
        }
        for (int block = 0; block < places.length; block++) {
            int count = places[block] + (context.allocator().peekTaken(block) ? 0 : 1);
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
            smallWords += state == BlockDescriptors.UNUSED
                            || BlockDescriptors.isLarge(state)
                            || blocks.peekPinnedForLife(block)
                    ? 0
                    : blocks.peekTop(block) - blocks.start(block);
            free += context.allocator().peekTaken(block) ? 0 : 1;
        }
        int needed = context.reserve().toSpaceBlocks(smallWords);
        return needed <= free
                ? Optional.empty()
                : Optional.of(smallWords + " words of small objects could need " + needed + " blocks, but " + free
                        + " are free");
    }

    private Optional<String> remembered() {
        Set<Long> listed = new HashSet<>();
        context.remembered().list().forEach(set -> set.peek().forEach(listed::add));
        for (int space = context.tuning().firstSpaceOf(1);
                space < context.tuning().spaces();
                space++) {
            for (int block = context.spaces().peekFirst(space);
                    block != BlockDescriptors.NONE;
                    block = blocks.peekLink(block)) {
                for (@Address int at = blocks.start(block); at < blocks.peekTop(block); ) {
                    long header = memory.peek(at);
                    if (youngestChild(at, header) < context.tuning().generationOf(space)
                            && !listed.contains((long) at)) {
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
            youngest = Math.min(youngest, generationOf(memory.peekPointer(Header.fieldAddress(object, header, field))));
        }
        return youngest;
    }

    private int generationOf(@Address int pointer) {
        return pointer == Addresses.NULL
                ? Integer.MAX_VALUE
                : context.tuning().generationOf(BlockDescriptors.space(blocks.peekState(blocks.blockOf(pointer))));
    }
}
