package org.gcref.concurrent.recopy;

import java.util.List;
import org.gcref.concurrent.cycles.CycleContext;
import org.gcref.concurrent.cycles.Space;
import org.gcref.concurrent.runtime.AddressTest;
import org.gcref.concurrent.runtime.Verdict;
import org.gcref.spec.Addresses;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/** One cycle of section 7. */
final class CopyCycle implements Space.Tracer {
    private final CopyingSpace space;
    private final CycleContext context;
    private final Links links;
    private final Replicator replicator;

    CopyCycle(CopyingSpace space) {
        this.space = space;
        context = space.context();
        links = space.linksFrom(space.fromStart());
        replicator = new Replicator(
                context.machine(),
                links,
                space.crossings(),
                space.otherThan(links.fromStart()),
                context.pacer().quantum(context.pages()),
                context.pacer()::worked);
    }

    @Override
    public void prepare() {
        replicator.begin();
        links.clear(space.linkedWords());
        context.dirty().clear();
    }

    @Override
    public void trace() {
        copyFromRoots();
    }

    @Override
    public int clean() {
        copyFromRoots();
        return recopyDirtyPages();
    }

    private boolean isCopied(@Address int original) {
        return links.follow(original) != Addresses.NULL;
    }

    private void copyStopped(List<Words> roots) {
        for (Words slots : roots) {
            for (int slot = 0; slot < slots.length(); slot++) {
                slots.set(slot, replicator.evacuate(Addresses.of(slots.get(slot))));
            }
        }
        replicator.scavenge();
    }

    private void copyFromRoots() {
        context.roots().forEach(roots -> roots.visitAll((slots, slot) -> replicator.evacuate(slots.get(slot))));
        replicator.scavenge();
        context.world().traceSharedEarly(Scope.FULL, this::isCopied, pointer -> {
            replicator.evacuate(Addresses.of(pointer));
            replicator.scavenge();
        });
    }

    private int recopyDirtyPages() {
        @Address int fromEnd = Addresses.plus(links.fromStart(), space.third());
        return context.dirty().clean(page -> replicator.recopy(page, fromEnd));
    }

    @Override
    public Space.Usage finish() {
        context.machine().announce(CopyChecks.STOPPED);
        recopyDirtyPages();
        context.roots()
                .forEach(roots ->
                        roots.visitAll((slots, slot) -> slots.replace(slot, replicator.evacuate(slots.get(slot)))));
        copyStopped(context.world().sharedRoots());
        Verdict verdict = context.world().mortals().judge(Scope.FULL, this::isCopied);
        copyStopped(verdict.slots());
        context.machine().announce(CopyChecks.FINISHED);
        verdict.commit(AddressTest.ALWAYS);
        return space.flip(replicator.end());
    }
}
