package example.tutorial;

import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Signal;
import org.gcref.spec.machine.Words;

/** The right to run, which threads get in the order of asking. */
final class Turn {
    private static final int NEXT = 0;
    private static final int SERVING = 1;

    private final Words tickets;
    private final Signal passed;

    Turn(Machine machine) {
        tickets = machine.words("turn", 2);
        passed = machine.signal("the turn");
    }

    void take() {
        long ticket = tickets.getAndAdd(NEXT, 1);
        passed.await(() -> tickets.getAcquire(SERVING) == ticket);
    }

    void pass() {
        tickets.setRelease(SERVING, tickets.get(SERVING) + 1);
        passed.wake();
    }

    /** Lets the threads that are waiting go first. */
    void offer() {
        if (tickets.getOpaque(NEXT) > tickets.get(SERVING) + 1) {
            pass();
            take();
        }
    }
}
