package org.gcref.concurrent.policy.parallelcopy;

import org.gcref.concurrent.memory.Worklist;
import org.gcref.concurrent.policy.block.BlockDescriptors;
import org.gcref.concurrent.policy.block.PendingBlockSet;
import org.gcref.spec.Addresses;
import org.gcref.spec.qual.Address;

/** One thread's part in one collection: finds work, in the order of section 4.2, until there is none anywhere. */
final class CopyWorker {
    private final ParallelContext context;
    private final RootTasks tasks;
    private final int number;
    private final Workspace workspace;
    private final Worklist retained;
    private final Scavenger scavenger;
    private final ScanLoop loop;
    private final Prefetcher prefetcher;

    CopyWorker(ParallelContext context, RootTasks tasks, int number) {
        this.context = context;
        this.tasks = tasks;
        this.number = number;
        workspace = new Workspace(context, tasks, number);
        retained = new Worklist(context.machine());
        loop = new ScanLoop(context, workspace);
        prefetcher = new Prefetcher(context, workspace);
        scavenger = new Scavenger(context, workspace, loop, prefetcher, retained);
    }

    void run() {
        workspace.begin();
        retained.begin();
        loop.begin();
        prefetcher.begin();
        if (tasks.balanced()) {
            claimRoots();
        } else {
            tasks.ownSources(number, context.tuning().workers()).forEach(this::scavengeRoots);
        }
        do {
            scavengeAll(true);
        } while (context.termination().awaitWork(this::anyPending));
        prefetcher.end();
        loop.end();
        retained.end();
        workspace.finish();
    }

    /** A chunk's objects are scavenged before the next is claimed, which leaves the other chunks to other workers. */
    private void claimRoots() {
        for (RootTasks.Chunk chunk = tasks.nextChunk(); chunk != null; chunk = tasks.nextChunk()) {
            scavengeRoots(chunk);
            scavengeAll(context.tuning().oldestFirst());
        }
    }

    private void scavengeRoots(RootTasks.Chunk chunk) {
        for (int index = chunk.first(); index < chunk.end(); index++) {
            if (chunk.remembered()) {
                scavenger.scavengeRemembered(chunk.source().getPointer(index));
            } else {
                scavenger.scavengeSlot(chunk.source(), index);
            }
        }
    }

    /** Scavenges blocks until this worker has none, and, if it {@code imports}, until it finds none pending. */
    private void scavengeAll(boolean imports) {
        boolean oldestFirst = context.tuning().oldestFirst();
        boolean found;
        do {
            found = scavengeOldest(true, imports && oldestFirst)
                    || (imports && !oldestFirst && scavengeOldest(false, true));
        } while (found || scavenger.scavengeRetained());
    }

    /** Scavenges the oldest block among this worker's own, the pending ones or both. Says whether there was one. */
    private boolean scavengeOldest(boolean own, boolean pending) {
        for (int space = context.tuning().spaces() - 1; space >= 0; space--) {
            if (own && workspace.hasUnscanned(space)) {
                scanBlock(space, workspace.scanOwn(space));
                return true;
            }
            int block = pending ? workspace.pendingSet(space).take() : BlockDescriptors.NONE;
            if (block != BlockDescriptors.NONE) {
                context.machine().announce(number == 0 ? "scan.imported" : "scan.imported-by-helper");
                scanBlock(space, workspace.scanImported(block));
                return true;
            }
        }
        return false;
    }

    private void scanBlock(int space, @Address int start) {
        context.machine().announce(ParallelMonitors.SCANNING);
        int quantum = context.tuning().quantum();
        // How far to scan between two looks at whether work is scarce.
        int stride = Math.max(quantum, context.blocks().blockWords() / 8);
        boolean shares = tasks.balanced() && context.tuning().workers() > 1;
        @Address int scan = start;
        for (@Address int limit = workspace.scanLimit(space); scan < limit; limit = workspace.scanLimit(space)) {
            if (shares && limit - scan >= quantum) {
                workspace.exportEarly();
            }
            scan = scavenger.scavenge(scan, Addresses.plus(scan, Math.min(stride, limit - scan)), space);
        }
        context.machine().announce(ParallelMonitors.SCANNING);
        workspace.endScan(space);
    }

    private boolean anyPending() {
        for (PendingBlockSet pending : context.pending().list()) {
            if (pending.size() > 0) {
                return true;
            }
        }
        return false;
    }
}
