package org.gcref.concurrent.barrier;

import org.gcref.concurrent.memory.Pages;
import org.gcref.spec.machine.DirectWords;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/**
 * One mutator's root slots, which the collector reads while the mutator writes them. The first few are the paper's
 * registers, and always count as dirty. The others have dirty bits, so that a million roots do not lengthen the final
 * stop.
 */
public final class RootDirtyBits {
    private final DirectWords slots;
    private final int registers;
    private final int shift;
    private final DirtyBits dirty;

    /** Hears of a slot that the collector must look at. */
    @FunctionalInterface
    public interface Visitor {
        void visit(RootDirtyBits roots, int slot);
    }

    public RootDirtyBits(Machine machine, Words slots, int registers, Pages pages, DirtyBits.Mode mode) {
        this.slots = DirectWords.of(slots);
        this.registers = Math.min(registers, slots.length());
        shift = pages.shift();
        dirty = new DirtyBits(machine, "roots.dirty", pages.pagesFor(slots.length() - this.registers), mode);
    }

    public int length() {
        return slots.length();
    }

    /** The mutator's write. */
    public void set(int slot, long pointer) {
        // Release: pairs with the acquire in get, so the collector sees a new object whole.
        slots.setRelease(slot, pointer);
        revisit(slot);
    }

    /** The collector's read. */
    public @Address int get(int slot) {
        return slots.getPointerAcquire(slot);
    }

    /** The collector's write. The world must be stopped. */
    public void replace(int slot, @Address int pointer) {
        slots.set(slot, pointer);
    }

    /** Makes the next {@link #visitDirty} come to this slot. */
    public void revisit(int slot) {
        if (slot >= registers) {
            dirty.dirty((slot - registers) >> shift);
        }
    }

    /** Cleans the pages and visits every slot. */
    public void visitAll(Visitor visitor) {
        dirty.clear();
        visit(0, length(), visitor);
    }

    /** Visits the registers, and cleans the pages. */
    public void visitDirty(Visitor visitor) {
        visit(0, registers, visitor);
        dirty.clean(page -> {
            int first = registers + (page << shift);
            visit(first, first + Math.min(length() - first, 1 << shift), visitor);
        });
    }

    private void visit(int first, int end, Visitor visitor) {
        for (int slot = first; slot < end; slot++) {
            visitor.visit(this, slot);
        }
    }

    public @Address int peek(int slot) {
        return slots.peekPointer(slot);
    }

    public boolean peekDirty(int slot) {
        return slot < registers || dirty.peekDirty((slot - registers) >> shift);
    }
}
