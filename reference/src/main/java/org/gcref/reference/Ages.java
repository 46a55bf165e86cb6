package org.gcref.reference;

import org.gcref.spec.Aging;

/** The meaning of an {@link Aging} policy. An age numbers the steps of all generations, from the youngest. */
public record Ages(Aging aging) {
    public int age(int generation, int step) {
        return generation * aging.steps() + step;
    }

    public int generation(int age) {
        return age / aging.steps();
    }

    /** The age that a survivor gets if a root or a mutable object is the first to reach it. */
    public int next(int age) {
        return Math.min(age + 1, age(aging.generations() - 1, 0));
    }

    /** The age that it gets if the first is an immutable object or a thunk, updated or not, that now has this age. */
    public int next(int age, int parentAge) {
        return aging.eager() ? Math.max(next(age), parentAge) : next(age);
    }

    public String describe(int age) {
        return "generation " + generation(age) + ", step " + age % aging.steps();
    }
}
