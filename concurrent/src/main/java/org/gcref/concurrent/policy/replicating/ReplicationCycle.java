package org.gcref.concurrent.policy.replicating;

import java.util.List;
import org.gcref.concurrent.memory.AddressPredicate;
import org.gcref.concurrent.plan.concurrent.ConcurrentContext;
import org.gcref.concurrent.plan.concurrent.ConcurrentPlan;
import org.gcref.concurrent.runtime.weak.RetainedReferences;
import org.gcref.spec.Addresses;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/** One cycle of section 7. */
final class ReplicationCycle implements ConcurrentPlan.Tracer {
    private final ReplicatingPlan plan;
    private final ConcurrentContext context;
    private final ForwardingTable forwarding;
    private final Replicator replicator;

    ReplicationCycle(ReplicatingPlan plan) {
        this.plan = plan;
        context = plan.context();
        forwarding = plan.forwardingFrom(plan.fromStart());
        replicator = new Replicator(
                context.machine(),
                forwarding,
                plan.crossings(),
                plan.otherThan(forwarding.fromStart()),
                context.pacer().quantum(context.pages()),
                context.pacer()::worked);
    }

    @Override
    public void prepare() {
        replicator.begin();
        forwarding.clear(plan.linkedWords());
        context.dirty().clear();
    }

    @Override
    public void trace() {
        copyFromRoots();
    }

    @Override
    public void shadeRoots() {
        context.roots().forEach(roots -> roots.visitAll((slots, slot) -> replicator.evacuate(slots.get(slot))));
    }

    @Override
    public boolean traceSome(int words) {
        return replicator.scavenge(words);
    }

    @Override
    public void suspend() {
        replicator.end();
    }

    @Override
    public void resume() {
        replicator.begin();
    }

    @Override
    public int clean() {
        copyFromRoots();
        return recopyDirtyPages();
    }

    private boolean isCopied(@Address int original) {
        return forwarding.follow(original) != Addresses.NULL;
    }

    private void copyStopped(List<Words> roots) {
        for (Words slots : roots) {
            for (int slot = 0; slot < slots.length(); slot++) {
                slots.set(slot, replicator.evacuate(slots.getPointer(slot)));
            }
        }
        replicator.scavenge();
    }

    private void copyFromRoots() {
        shadeRoots();
        replicator.scavenge();
        context.world().sharedRoots().traceEarly(Scope.FULL, this::isCopied, pointer -> {
            replicator.evacuate(pointer);
            replicator.scavenge();
        });
    }

    private int recopyDirtyPages() {
        @Address int fromEnd = Addresses.plus(forwarding.fromStart(), plan.third());
        return context.dirty().clean(page -> replicator.recopy(page, fromEnd));
    }

    @Override
    public ConcurrentPlan.Usage finish() {
        context.machine().announce(ReplicationMonitors.STOPPED);
        recopyDirtyPages();
        context.roots()
                .forEach(roots ->
                        roots.visitAll((slots, slot) -> slots.replace(slot, replicator.evacuate(slots.get(slot)))));
        copyStopped(context.world().sharedRoots().slots());
        RetainedReferences retained = context.world().sharedRoots().references().process(Scope.FULL, this::isCopied);
        copyStopped(retained.slots());
        context.machine().announce(ReplicationMonitors.FINISHED);
        retained.commit(AddressPredicate.ALWAYS);
        return plan.flip(replicator.end());
    }
}
