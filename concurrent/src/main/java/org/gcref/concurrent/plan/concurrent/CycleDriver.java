package org.gcref.concurrent.plan.concurrent;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.gcref.concurrent.scheduler.CollectorThread;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;

/** The order of a cycle's steps (section 4). The caller of each method has the {@link CollectorLock}. */
final class CycleDriver {
    private static final int ALL = 0;
    private static final int FULL = 1;
    private static final int STOPPED = 2;

    private final ConcurrentContext context;
    private final Machine machine;
    private final ConcurrentPlan plan;
    private final HeapObserver observer;
    private final Runnable retireAllocators;
    private final CollectorThread collectorThread;
    private final IncrementalCycle increments;
    private final Words counts;

    CycleDriver(
            ConcurrentContext context,
            ConcurrentPlan plan,
            HeapObserver observer,
            Runnable retireAllocators,
            CollectorThread collectorThread) {
        this.context = context;
        this.plan = plan;
        this.observer = observer;
        this.retireAllocators = retireAllocators;
        this.collectorThread = collectorThread;
        machine = context.machine();
        increments = new IncrementalCycle(context, plan);
        counts = machine.words("cycles", 3);
    }

    private Scope offered(Scope scope) {
        return plan.needs().partialCycles() ? scope : Scope.FULL;
    }

    /** Section 5: a partial cycle first, which frees memory soon, and a full one straight after it if that is due. */
    void runDue() {
        runBesideMutators(Scope.MINOR);
        if (plan.needs().partialCycles() && context.pacer().isFullDue()) {
            machine.announce("cycle.full-due");
            runBesideMutators(Scope.FULL);
        }
    }

    /** Runs a cycle on a thread that does not count as running. */
    void runBesideMutators(Scope wanted) {
        finishIncrements();
        Scope scope = offered(wanted);
        finalStop(haltingOnFailure(() -> traceBesideMutators(scope)), scope);
    }

    /** Does one increment, on a thread that does not count as running. */
    void step() {
        if (!haltingOnFailure(increments::advance)) {
            finishIncrements();
        }
    }

    /** There is one set of marks, so no other cycle may begin before the increments have ended theirs. */
    private void finishIncrements() {
        if (increments.isUnderWay()) {
            finalStop(haltingOnFailure(increments::takeOver), Scope.FULL);
        }
    }

    private ConcurrentPlan.Tracer traceBesideMutators(Scope scope) {
        ConcurrentPlan.Tracer tracer = plan.newTracer(scope);
        machine.announce("phase.prepare");
        tracer.prepare();
        if (scope == Scope.FULL) {
            machine.announce("phase.trace");
            tracer.trace();
        }
        cleanPages(tracer);
        return tracer;
    }

    private <T> T haltingOnFailure(Supplier<T> work) {
        try {
            return work.get();
        } catch (RuntimeException | Error e) {
            // Mutators may be waiting for this cycle.
            machine.halt(e);
            throw e;
        }
    }

    private void finalStop(ConcurrentPlan.Tracer tracer, Scope scope) {
        machine.announce("phase.stop");
        context.world().safepoints().enter();
        context.world().stopAndRun(() -> {
            retireAllocators.run();
            observer.beforeFinalStop(scope);
            finish(tracer, scope);
        });
        context.world().safepoints().leave();
    }

    /** A second pass pays only if the mutators did much during the first, and a third hardly ever (section 5). */
    private void cleanPages(ConcurrentPlan.Tracer tracer) {
        boolean worthwhile = true;
        for (int pass = 0; worthwhile && pass < context.settings().cleaningPasses(); pass++) {
            machine.announce(pass == 0 ? "phase.clean" : "phase.clean-again");
            long before = context.pacer().allocated();
            worthwhile = tracer.clean() > 1 || context.pacer().allocated() > before;
        }
    }

    /** Runs a whole cycle while the world is stopped. A full one leaves no garbage. */
    void runStopped(Scope wanted) {
        Scope scope = offered(wanted);
        machine.announce("cycle.all-stopped");
        retireAllocators.run();
        if (increments.isUnderWay()) {
            ConcurrentPlan.Tracer begun = increments.takeOver();
            observer.beforeFinalStop(Scope.FULL);
            finish(begun, Scope.FULL);
        }
        observer.beforeCollection(scope);
        ConcurrentPlan.Tracer tracer = plan.newTracer(scope);
        tracer.prepare();
        if (scope == Scope.FULL) {
            tracer.trace();
        }
        counts.set(STOPPED, counts.get(STOPPED) + 1);
        finish(tracer, scope);
    }

    private void finish(ConcurrentPlan.Tracer tracer, Scope scope) {
        context.pacer().ended(scope, tracer.finish());
        collectorThread.satisfy();
        counts.set(ALL, counts.get(ALL) + 1);
        counts.set(FULL, counts.get(FULL) + (scope == Scope.FULL ? 1 : 0));
        observer.afterCollection(plan.needs().layout());
        machine.announce("phase.none");
    }

    Map<String, Number> statistics() {
        Map<String, Number> figures = new LinkedHashMap<>();
        figures.put("cycles", counts.peek(ALL));
        figures.put("fullCycles", counts.peek(FULL));
        figures.put("concurrentCycles", counts.peek(ALL) - counts.peek(STOPPED));
        figures.put("stoppedCycles", counts.peek(STOPPED));
        figures.put("mutatorsSlowed", context.pacer().peekWaits());
        return figures;
    }
}
