package org.gcref.spec.machine;

/** A thread that a {@link Machine} started. */
public interface Task {
    /**
     * Waits for the thread to end.
     *
     * @throws HaltedException if the machine has halted
     */
    void join();
}
