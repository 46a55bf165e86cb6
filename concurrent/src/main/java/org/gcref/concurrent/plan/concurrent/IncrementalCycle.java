package org.gcref.concurrent.plan.concurrent;

import java.util.Optional;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.Cell;
import org.gcref.spec.machine.Words;

/**
 * A full cycle that mutators do a piece at a time, and that waits between the pieces with no thread of its own
 * (INCREMENTS-FINISH). To the barriers it is like any other. The caller of each method has the {@link CollectorLock}.
 */
final class IncrementalCycle {
    /** The phases. Each cleaning pass adds one to the last. */
    private static final long NONE = 0;

    private static final long TRACING = 1;
    private static final long TRACED = 2;

    /** An increment traces this part of a page, so a small page gives a program more places to act. */
    private static final int STEPS_FOR_A_PAGE = 8;

    private final ConcurrentContext context;
    private final ConcurrentPlan plan;
    private final Words phase;
    private final Cell<Optional<ConcurrentPlan.Tracer>> suspended;

    IncrementalCycle(ConcurrentContext context, ConcurrentPlan plan) {
        this.context = context;
        this.plan = plan;
        phase = context.machine().words("increments.phase", 1);
        suspended = context.machine().cell("increments", Optional.empty());
    }

    boolean isUnderWay() {
        return phase.get(0) != NONE;
    }

    /** Does the next increment, unless that is the final stop. Says whether it did. */
    boolean advance() {
        long now = phase.get(0);
        if (now == TRACED + context.settings().cleaningPasses()) {
            return false;
        }
        context.machine().announce(now == NONE ? "step.roots" : now == TRACING ? "step.trace" : "step.clean");
        ConcurrentPlan.Tracer tracer = now == NONE ? begin() : resume();
        if (now >= TRACED) {
            tracer.clean();
        }
        boolean more = now == TRACING && tracer.traceSome(context.pages().words() / STEPS_FOR_A_PAGE);
        phase.set(0, more ? now : now + 1);
        tracer.suspend();
        return true;
    }

    private ConcurrentPlan.Tracer begin() {
        ConcurrentPlan.Tracer tracer = plan.newTracer(Scope.FULL);
        suspended.set(Optional.of(tracer));
        tracer.prepare();
        tracer.shadeRoots();
        return tracer;
    }

    private ConcurrentPlan.Tracer resume() {
        ConcurrentPlan.Tracer tracer = suspended.get().orElseThrow();
        tracer.resume();
        return tracer;
    }

    /** Does the rest of the trace, and hands the cycle over for its final stop. */
    ConcurrentPlan.Tracer takeOver() {
        ConcurrentPlan.Tracer tracer = resume();
        for (boolean more = phase.get(0) == TRACING; more; ) {
            more = tracer.traceSome(Integer.MAX_VALUE);
        }
        phase.set(0, NONE);
        return tracer;
    }
}
