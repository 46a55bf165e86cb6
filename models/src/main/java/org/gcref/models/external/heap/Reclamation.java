package org.gcref.models.external.heap;

/** Hears of what shows that a process frees objects. One that frees nothing loses nothing, and so has shown nothing. */
public interface Reclamation {
    /** An allocation whose reply was read. */
    void allocated(boolean atAnOldAddress);

    /** Any other sign: a count, a cleared reference, a finaliser, or more allocated than its heap holds. */
    void shown();
}
