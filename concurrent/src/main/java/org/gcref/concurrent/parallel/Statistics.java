package org.gcref.concurrent.parallel;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.stream.IntStream;
import org.gcref.spec.Region;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;

/** The measures of sections 5.3, 5.5 and 5.6. */
final class Statistics {
    private static final int TOTAL = 0;
    private static final int BUSIEST = 1;

    private final Words byWorker;
    private final Words sums;

    Statistics(Machine machine, int workers) {
        byWorker = machine.words("copied", workers);
        sums = machine.words("copied.sums", 2);
    }

    /** A worker's share of the collection that is ending. */
    void copied(int worker, long words) {
        byWorker.set(worker, words);
    }

    void collected() {
        long most = 0;
        for (int worker = 0; worker < byWorker.length(); worker++) {
            sums.set(TOTAL, sums.get(TOTAL) + byWorker.get(worker));
            most = Math.max(most, byWorker.get(worker));
        }
        sums.set(BUSIEST, sums.get(BUSIEST) + most);
    }

    Map<String, Number> report(Parts parts, List<Region> regions) {
        long objects = words(regions, Region.Use.OBJECTS);
        long waste = words(regions, Region.Use.WASTE);
        Map<String, Number> report = new LinkedHashMap<>();
        report.put("wordsCopied", sums.peek(TOTAL));
        report.put("workBalance", balance(sums.peek(TOTAL), sums.peek(BUSIEST)));
        LongSummaryStatistics last =
                IntStream.range(0, byWorker.length()).mapToLong(byWorker::peek).summaryStatistics();
        report.put("lastWorkBalance", balance(last.getSum(), last.getMax()));
        report.put("waste", objects == 0 ? 0.0 : (double) waste / (objects + waste));
        report.put("claimsLost", parts.claim().contention());
        report.put("allocatorWaits", parts.allocator().contention());
        report.put(
                "pendingWaits",
                parts.pending().list().stream()
                        .mapToLong(PendingBlocks::contention)
                        .sum());
        report.put(
                "rememberedWaits",
                parts.remembered().list().stream()
                        .mapToLong(RememberedObjects::contention)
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
