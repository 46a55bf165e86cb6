package hotspot;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.ref.PhantomReference;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;
import java.util.List;

/** One thread's slots, and the requests that it can get. */
final class Mutator {
    private static final String FAULT = System.getProperty("fault", "");
    private static final boolean NO_BARRIER = FAULT.equals("no-barrier");
    private static final VarHandle FIELD = MethodHandles.arrayElementVarHandle(Object[].class);
    private static final List<GarbageCollectorMXBean> COLLECTORS = ManagementFactory.getGarbageCollectorMXBeans();

    /** The concurrent collectors call theirs "cycles", and get no small nursery to fill. */
    private static final boolean HAS_NURSERY =
            COLLECTORS.stream().noneMatch(each -> each.getName().contains("Cycles"));

    private static final String OK = "ok";

    /** Where garbage goes, so that the compiler has to allocate it. */
    static volatile Object garbage;

    private final Cell[] slots;
    private final Finalisers finalisers;
    private long nextId = 1;

    Mutator(int slotCount) {
        slots = new Cell[slotCount];
        finalisers = new Finalisers();
    }

    /** Another thread's, with a copy of its parent's slots. */
    Mutator(Mutator parent) {
        slots = parent.slots.clone();
        finalisers = parent.finalisers;
    }

    String answer(Request request) {
        try {
            return String.valueOf(execute(request));
        } catch (RuntimeException e) {
            return "error " + e;
        }
    }

    private Cell slot(Request request, int operand) {
        return request.operand(operand) < 0 ? null : slots[request.operand(operand)];
    }

    private Cell put(Request request, Object object) {
        return slots[request.operand(0)] = (Cell) object;
    }

    private Object execute(Request r) {
        switch (r.verb()) {
            case "store" -> store(slot(r, 0).fields, r.operand(1), slot(r, 2));
            case "write" -> slot(r, 0).data[r.operand(1)] = r.numbers()[2];
            case "move" ->
                System.arraycopy(slot(r, 0).fields, r.operand(1), slot(r, 2).fields, r.operand(3), r.operand(4));
            case "collect" -> collect(r.word().equals("full"));
            case "finalise" -> finalisers.add(slot(r, 0));
            case "drain" -> finalisers.drain();
            case "ids" -> nextId = r.numbers()[0];
            case "idle", "attach", "detach" -> Thread.yield();
            default -> {
                return evaluate(r);
            }
        }
        return OK;
    }

    private Object evaluate(Request r) {
        return switch (r.verb()) {
            case "new" -> put(r, new Cell(nextId++, r.operand(1), r.operand(2)));
            case "copy" -> put(r, slot(r, 1));
            case "load" -> put(r, slot(r, 1).fields[r.operand(2)]);
            case "read" -> slot(r, 0).data[r.operand(1)];
            case "same" -> slot(r, 0) == slot(r, 1) ? 1 : 0;
            case "repeat" -> repeat(r);
            case "digest" -> Digest.of(slots);
            case "weak" ->
                put(
                        r,
                        new Cell(
                                FAULT.equals("soft-for-weak")
                                        ? new SoftReference<>(slot(r, 1))
                                        : new WeakReference<>(slot(r, 1))));
            case "soft" -> put(r, new Cell(new SoftReference<>(slot(r, 1))));
            case "phantom" -> put(r, new Cell(new PhantomReference<>(slot(r, 1), null)));
            case "deref" -> put(r, slot(r, 1).reference.get());
            case "cleared" -> slot(r, 0).reference.refersTo(null) ? 1 : 0;
            case "take" -> put(r, finalisers.take());
            case "cas" -> put(r, FIELD.compareAndExchange(slot(r, 1).fields, r.operand(2), slot(r, 3), slot(r, 4)));
            case "hash" -> System.identityHashCode(slot(r, 0));
            default -> throw new IllegalArgumentException("unknown request");
        };
    }

    private long repeat(Request loop) {
        Request[] body = loop.body().toArray(new Request[0]);
        for (long pass = 0; pass < loop.numbers()[0]; pass++) {
            for (Request request : body) {
                execute(request);
            }
        }
        return loop.numbers()[0];
    }

    private static void store(Object[] fields, int index, Cell value) {
        if (NO_BARRIER) {
            RawStore.store(fields, index, value);
        } else {
            fields[index] = value;
        }
    }

    /** Nothing asks for a minor collection, so the nursery is filled. */
    private static void collect(boolean full) {
        if (full || !HAS_NURSERY) {
            System.gc();
            return;
        }
        for (long before = collections(); collections() == before; ) {
            garbage = new byte[1 << 16];
        }
    }

    private static long collections() {
        return COLLECTORS.stream()
                .mapToLong(GarbageCollectorMXBean::getCollectionCount)
                .sum();
    }
}
