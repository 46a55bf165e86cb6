package org.gcref.concurrent.policy.parallelcopy;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.stream.IntStream;
import org.gcref.concurrent.barrier.RememberedSet;
import org.gcref.concurrent.policy.block.PendingBlockSet;
import org.gcref.spec.Region;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;

/** The measures of sections 5.3, 5.5 and 5.6. */
public final class ParallelStatistics {
    private static final int TOTAL = 0;
    private static final int BUSIEST = 1;

    private final Words byWorker;
    private final Words sums;

    ParallelStatistics(Machine machine, int workers) {
        byWorker = machine.words("copied", workers);
        sums = machine.words("copied.sums", 2);
    }

    /** A collection begins. It may have a second round, for what weak pointers and finalisers keep. */
    void begin() {
        byWorker.fill(0, byWorker.length(), 0);
    }

    /** A worker's share of the round that is ending. */
    void copied(int worker, long words) {
        byWorker.set(worker, byWorker.get(worker) + words);
    }

    void collected() {
        long most = 0;
        for (int worker = 0; worker < byWorker.length(); worker++) {
            sums.set(TOTAL, sums.get(TOTAL) + byWorker.get(worker));
            most = Math.max(most, byWorker.get(worker));
        }
        sums.set(BUSIEST, sums.get(BUSIEST) + most);
    }

    public Map<String, Number> report(ParallelContext context, List<Region> regions) {
        long objects = words(regions, Region.Use.OBJECTS);
        long waste = words(regions, Region.Use.WASTE);
        Map<String, Number> report = new LinkedHashMap<>();
        report.put("wordsCopied", sums.peek(TOTAL));
        report.put("workBalance", balance(sums.peek(TOTAL), sums.peek(BUSIEST)));
        LongSummaryStatistics last =
                IntStream.range(0, byWorker.length()).mapToLong(byWorker::peek).summaryStatistics();
        report.put("lastWorkBalance", balance(last.getSum(), last.getMax()));
        report.put("waste", objects == 0 ? 0.0 : (double) waste / (objects + waste));
        report.put("claimsLost", context.claim().contention());
        report.put("allocatorWaits", context.allocator().contention());
        report.put(
                "pendingWaits",
                context.pending().list().stream()
                        .mapToLong(PendingBlockSet::contention)
                        .sum());
        report.put(
                "rememberedWaits",
                context.remembered().list().stream()
                        .mapToLong(RememberedSet::contention)
                        .sum());
        return report;
    }

    private static long words(List<Region> regions, Region.Use use) {
        return regions.stream()
                .filter(region -> region.use() == use)
                .mapToLong(Region::words)
                .sum();
    }

    private static double balance(long total, long busiest) {
        return busiest == 0 ? 1 : (double) total / busiest;
    }
}
