package org.gcref.reference;

/** The kinds of reference object, from the strongest. {@link WeakReachability} says what each keeps. */
public enum Strength {
    SOFT,
    WEAK,
    PHANTOM
}
