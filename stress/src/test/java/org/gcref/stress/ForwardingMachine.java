package org.gcref.stress;

import org.gcref.spec.machine.Cell;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Signal;
import org.gcref.spec.machine.Task;
import org.gcref.spec.machine.Words;

/** Passes everything on to another machine. */
class ForwardingMachine implements Machine {
    private final Machine real;

    ForwardingMachine(Machine real) {
        this.real = real;
    }

    @Override
    public Words words(String name, int length) {
        return real.words(name, length);
    }

    @Override
    public <T> Cell<T> cell(String name, T initial) {
        return real.cell(name, initial);
    }

    @Override
    public Signal signal(String name) {
        return real.signal(name);
    }

    @Override
    public Task spawn(String name, Runnable body) {
        return real.spawn(name, body);
    }

    @Override
    public void fullFence() {
        real.fullFence();
    }

    @Override
    public void acquireFence() {
        real.acquireFence();
    }

    @Override
    public void releaseFence() {
        real.releaseFence();
    }

    @Override
    public void halt(Throwable cause) {
        real.halt(cause);
    }
}
