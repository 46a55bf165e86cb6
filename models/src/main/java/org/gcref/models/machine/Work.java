package org.gcref.models.machine;

/**
 * The prices of what a run does. A search is budgeted in work, which is the same on every machine, and not in time. A
 * unit is about a nanosecond of one core; the prices are a least-squares fit to the times of some thousands of trials.
 */
public final class Work {
    public static final long SECOND = 1_000_000_000;
    public static final long TRIAL = 200_000;
    public static final long LINE = 1000;
    public static final long OPERATION = 400;

    public static final long COLLECTION = 8000;
    public static final long PROBE = 15;
    public static final long ACCESS = 10;
    public static final long PEEK = 10;
    public static final long THREAD = 50_000;
    public static final long SWITCH = 15_000;

    /** A synchronising access under the explorer, and any access that it checks for races. */
    public static final long STEP = 1400;

    public static final long TOUCH = 30;
    public static final long SHADOW_WORD = 1;

    private Work() {}
}
