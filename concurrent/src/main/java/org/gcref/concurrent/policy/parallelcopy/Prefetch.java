package org.gcref.concurrent.policy.parallelcopy;

/** What a worker loads before it evacuates a batch of fields. The last three are the ways that section 5.8 tries. */
enum Prefetch {
    /** As {@link #FIELDS}, if the children are scattered. In address order the processor has fetched them already. */
    ADAPTIVE,
    NONE,
    /** The children. */
    FIELDS,
    /** The scan block, ahead of the scan pointer. */
    SCAN,
    /** The allocation block, ahead of the allocation pointer. */
    TO_SPACE
}
