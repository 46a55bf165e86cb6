package org.gcref.stress.races;

import org.gcref.spec.machine.Words;

/** Passes everything on to other words. */
class ForwardingWords implements Words {
    private final Words real;

    ForwardingWords(Words real) {
        this.real = real;
    }

    @Override
    public boolean compareAndSet(int index, long expected, long value) {
        return real.compareAndSet(index, expected, value);
    }

    @Override
    public int length() {
        return real.length();
    }

    @Override
    public long get(int index) {
        return real.get(index);
    }

    @Override
    public void set(int index, long value) {
        real.set(index, value);
    }

    @Override
    public long getOpaque(int index) {
        return real.getOpaque(index);
    }

    @Override
    public void setOpaque(int index, long value) {
        real.setOpaque(index, value);
    }

    @Override
    public long getAcquire(int index) {
        return real.getAcquire(index);
    }

    @Override
    public void setRelease(int index, long value) {
        real.setRelease(index, value);
    }

    @Override
    public long getVolatile(int index) {
        return real.getVolatile(index);
    }

    @Override
    public void setVolatile(int index, long value) {
        real.setVolatile(index, value);
    }

    @Override
    public long getAndAdd(int index, long delta) {
        return real.getAndAdd(index, delta);
    }

    @Override
    public long getAndSet(int index, long value) {
        return real.getAndSet(index, value);
    }

    @Override
    public void awaitChange(int index, long value) {
        real.awaitChange(index, value);
    }

    @Override
    public void copy(int from, int to, int count) {
        real.copy(from, to, count);
    }

    @Override
    public void fill(int from, int count, long value) {
        real.fill(from, count, value);
    }

    @Override
    public void discard(int from, int count) {
        real.discard(from, count);
    }

    @Override
    public long peek(int index) {
        return real.peek(index);
    }
}
