package org.gcref.concurrent.parallel;

import org.gcref.concurrent.blocks.Blocks;
import org.gcref.spec.Addresses;
import org.gcref.spec.qual.Address;

/** One thread's part in one collection: finds work, in the order of section 4.2, until there is none anywhere. */
final class Worker {
    private final Parts parts;
    private final Job job;
    private final int number;
    private final ToSpace toSpace;
    private final Scavenger scavenger;

    Worker(Parts parts, Job job, int number) {
        this.parts = parts;
        this.job = job;
        this.number = number;
        toSpace = new ToSpace(parts, job, number);
        scavenger = new Scavenger(parts, toSpace);
    }

    void run() {
        toSpace.begin();
        // A chunk's objects are scavenged before the next is claimed, which leaves the other chunks to other workers.
        for (Job.Chunk chunk = job.nextChunk(); chunk != null; chunk = job.nextChunk()) {
            scavengeRoots(chunk);
            scavengeAll(parts.tuning().oldestFirst());
        }
        do {
            scavengeAll(true);
        } while (parts.termination().awaitWork(this::anyPending));
        toSpace.finish();
    }

    private void scavengeRoots(Job.Chunk chunk) {
        for (int index = chunk.first(); index < chunk.end(); index++) {
            if (chunk.remembered()) {
                scavenger.scavengeRemembered(Addresses.of(chunk.source().get(index)));
            } else {
                scavenger.scavengeSlot(chunk.source(), index);
            }
        }
    }

    /** Scavenges blocks until this worker has none, and, if it {@code imports}, until it finds none pending. */
    private void scavengeAll(boolean imports) {
        boolean oldestFirst = parts.tuning().oldestFirst();
        boolean found;
        do {
            found = scavengeOldest(true, imports && oldestFirst)
                    || (imports && !oldestFirst && scavengeOldest(false, true));
        } while (found);
    }

    /** Scavenges the oldest block among this worker's own, the pending ones or both. Says whether there was one. */
    private boolean scavengeOldest(boolean own, boolean pending) {
        for (int space = parts.tuning().spaces() - 1; space >= 0; space--) {
            if (own && toSpace.hasUnscanned(space)) {
                scanBlock(space, toSpace.scanOwn(space));
                return true;
            }
            int block = pending ? parts.pending().get(space).take() : Blocks.NONE;
            if (block != Blocks.NONE) {
                parts.machine().announce(number == 0 ? "scan.imported" : "scan.imported-by-helper");
                scanBlock(space, toSpace.scanImported(block));
                return true;
            }
        }
        return false;
    }

    private void scanBlock(int space, @Address int start) {
        parts.machine().announce(ParallelChecks.SCANNING);
        int quantum = parts.tuning().quantum();
        // How far to scan between two looks at whether work is scarce.
        int stride = Math.max(quantum, parts.blocks().blockWords() / 8);
        boolean shares = parts.tuning().workers() > 1;
        @Address int scan = start;
        for (@Address int limit = toSpace.scanLimit(space); scan < limit; limit = toSpace.scanLimit(space)) {
            if (shares && limit - scan >= quantum) {
                toSpace.exportEarly();
            }
            scan = scavenger.scavenge(scan, Addresses.plus(scan, Math.min(stride, limit - scan)), space);
        }
        parts.machine().announce(ParallelChecks.SCANNING);
        toSpace.endScan(space);
    }

    private boolean anyPending() {
        for (PendingBlocks pending : parts.pending().list()) {
            if (pending.size() > 0) {
                return true;
            }
        }
        return false;
    }
}
