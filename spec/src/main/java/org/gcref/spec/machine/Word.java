package org.gcref.spec.machine;

import org.gcref.spec.Addresses;
import org.gcref.spec.qual.Address;
import org.gcref.spec.qual.Internal;

/**
 * One word with plain accesses, for what each operation of a mutator reads. A checking machine sees an array of one. On the
 * hardware machine it is a field, and the JIT checks neither a bound nor, since this is no interface, a class.
 */
@Internal
public abstract class Word {
    private Word() {}

    /** A new word that holds zero. The name appears in failures. */
    public static Word of(Machine machine, String name) {
        return machine instanceof HardwareMachine ? InField.create() : InArray.create(machine.words(name, 1));
    }

    public abstract long get();

    public abstract void set(long value);

    /** As {@link Words#peek}. */
    public abstract long peek();

    public final @Address int getPointer() {
        return Addresses.of(get());
    }

    public final @Address int peekPointer() {
        return Addresses.of(peek());
    }

    /** The spare fields give it a cache line of its own. */
    @SuppressWarnings({"UnusedVariable", "MultiVariableDeclaration"})
    private static final class InField extends Word {
        private long before0, before1, before2, before3, before4, before5;
        private long word;
        private long after0, after1, after2, after3, after4, after5, after6;

        static Word create() {
            return new InField();
        }

        @Override
        public long get() {
            return word;
        }

        @Override
        public void set(long value) {
            word = value;
        }

        @Override
        public long peek() {
            return word;
        }
    }

    private static final class InArray extends Word {
        private final Words words;

        private InArray(Words words) {
            this.words = words;
        }

        /** With the {@code new} in {@link Word#of}, the verifier would load this class, and the JIT would then check for it. */
        static Word create(Words words) {
            return new InArray(words);
        }

        @Override
        public long get() {
            return words.get(0);
        }

        @Override
        public void set(long value) {
            words.set(0, value);
        }

        @Override
        public long peek() {
            return words.peek(0);
        }
    }
}
