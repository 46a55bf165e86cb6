package org.gcref.spec;

/** What collectors are held to. Each has one stable name, which failures, comments and {@code gcref explain} use. */
public enum Invariant {
    NOTHING_LOST(
            "Every root, and every pointer in a reachable object, leads to the start of an object in the heap.",
            "A pointer into freed or reserved space works until that space is reused, so the damage shows much later.",
            "The heap is walked from the roots in step with the reference, before and after every collection."),
    CONTENTS_PRESERVED(
            "Every reachable object has the kind, counts, data and null fields that the program gave it, and every"
                    + " mutator keeps its root slots.",
            "A collector may move an object but never change it, whatever its data looks like.",
            "Each object is compared with the reference's when it is allocated and in every walk of the heap."),
    SHARING_PRESERVED(
            "Two pointers lead to one object in the heap exactly when they do in the reference, unless the object is immutable and the collector declares that it makes duplicates.",
            "A store to one copy of a duplicated object is lost to the other, and duplicating a cycle never ends.",
            "The walk pairs heap objects with the reference's, one to one."),
    READS_SEE_WRITES(
            "A load or a comparison gives the reference's answer. Where stores race, it gives one of the stored values,"
                    + " and the last store of one of the threads remains.",
            "A sound heap is no use if the mutator reads it wrongly, as it can with an elided tail or an updated thunk.",
            "Every operation runs on the reference too. A racing outcome is checked against the legal ones and adopted."),
    NOTHING_EXTRA(
            "After a full collection the heap holds the reachable objects and nothing else: no garbage, and no updated"
                    + " thunks.",
            "A leak passes every safety check and still exhausts the heap.",
            "Whatever a linear scan finds must have been reached by the walk from the roots. A cycle beside running mutators may keep what has died since the collection before it, and a conservative collector what a data word looks like a pointer to."),
    WORDS_ACCOUNTED(
            "Every word of the heap lies in exactly one region: objects, free, reserve or waste.",
            "A word in no region has leaked, and a word in two is handed out twice.",
            "The regions must tile the heap whenever it is walked."),
    HEAP_WALKABLE(
            "A region of objects can be scanned from header to header and ends exactly, also across updated thunks and"
                    + " unused allocation buffers.",
            "Scavenging, sweeping and compacting all step by size, and one wrong size makes them read data as headers.",
            "Every region of objects is scanned linearly whenever the heap is walked."),
    EXACT_LAYOUT(
            "After a collection, every survivor is at the offset that the reference computes for the declared layout.",
            "The order is what these collectors are for, and a wrong order is often the first sign of a wrong trace.",
            "Offsets and elided tails are compared with the reference's layout after every collection."),
    SLIDING_KEEPS_ORDER(
            "Sliding compaction leaves the survivors in the order in which they lay before.",
            "It preserves the locality of allocation, and lets each object move down without overwriting a live one.",
            "The survivors are sorted by their old addresses, and their new ones must rise."),
    REVERSAL_RESTORES(
            "When marking ends, every field that pointer reversal turned round points to its object again.",
            "The marker's stack lives in the fields of live objects, and any that is left there is a wild pointer.",
            "The collector's monitor reads every marked object's fields when marking ends, on the checking machine."),
    NO_THREAD_LEFT(
            "When compaction ends, no header holds a thread or a mark, and no field holds a header.",
            "Threading swaps pointers with headers, so a chain that is not undone, as of a self-loop, corrupts both.",
            "The collector's monitor scans the compacted objects, on the checking machine."),
    REMEMBERED_SET_COMPLETE(
            "Every pointer from an older generation into a younger one is known to the collection of the younger.",
            "A minor collection does not trace old objects, so it frees whatever only a forgotten pointer holds.",
            "The judge finds these pointers itself by scanning the old objects, and each must have been updated afterwards. A collector without a minor layout needs a monitor for it."),
    MODE_FOLLOWS_THRESHOLDS(
            "A dual-mode collector compacts once residency has risen above its upper threshold, and copies again once it has fallen below the lower.",
            "Copying cannot hold more than half of the heap, and a single threshold would make the mode oscillate.",
            "The reference follows the residency itself, and says which kind of collection is due."),
    FORWARDED_ONCE(
            "Of the workers that reach an object, exactly one evacuates it, unless it is immutable and may be duplicated.",
            "Two copies of a mutable object or a thunk split its identity, and stores to one are lost to the other.",
            "The collector's monitor watches every write to a from-space header, on the checking machine. JCStress races the claims."),
    COPY_BEFORE_FORWARD(
            "A copy is whole before a forwarding pointer to it is published.",
            "A worker that follows the pointer may use the copy, or its block's descriptor, at once.",
            "The collector's monitor compares the copy with the original as the pointer is written, on the checking machine. JCStress reads a copy while it is made."),
    ONE_OWNER_PER_BLOCK(
            "A block is filled or scanned by one thread at a time, and between collections is free or in exactly one space.",
            "Blocks are the unit of work and of allocation, so their contents need no atomics only as long as this holds.",
            "The collector's monitors watch every hand-over and count the lists, on the checking machine. JCStress races the pending set."),
    IDLE_MEANS_NO_WORK(
            "When the count of running workers is zero, nothing waits to be scanned, or is being scanned.",
            "Workers leave when they see zero, and whatever was still to be scanned then points into freed space.",
            "The collector's monitors look at every step of the checking machine. JCStress races the termination protocol."),
    AGE_FOLLOWS_POLICY(
            "A survivor goes to the next step, or with eager promotion to the step of an older parent that is not mutable. An object in a generation that is not collected stays where it is.",
            "Promoting too early fills the old generation with garbage, and too late copies the same data again and again.",
            "Each survivor's new generation and step must be those that the reference gives for some pointer to it."),
    MUTABLE_KEEPS_TAIL(
            "Only an immutable object or a thunk with at least one pointer has its tail elided.",
            "An elided field has no word to store into: the store would overwrite the header of the next object.",
            "The linear scan checks every header."),
    ROOM_TO_COPY(
            "To-space can hold all of from-space at its worst: with every elided tail restored, or every block as empty as it can be.",
            "A collection can make a tail-compacted heap grow, and a copy cannot stop half way.",
            "The collector's monitor adds up from-space at the start of each collection, on the checking machine. With blocks it counts the free ones, before and after."),
    SHARE_HONOURED(
            "An allocation fails only if it and the live objects together exceed the declared share of the heap.",
            "Otherwise a collector could pass every other check by refusing to allocate.",
            "At each refusal the reference adds up the live objects. Generated programs fill the share to the word."),
    COLLECTS_ON_REQUEST(
            "A request to collect returns only after a collection of at least that scope, and the observer hears the"
                    + " beginning and the end of every collection.",
            "The other checks run at collections, so they prove nothing about a collector that skips or hides them.",
            "The judge counts the collections that it observes during each request."),
    WORLD_STOPPED(
            "While the world is stopped, every mutator is idle or waiting at a safepoint.",
            "A mutator that runs on holds addresses that the collector is about to make stale.",
            "The judge knows which mutators are inside an operation, and none may finish one during a collection. A monitor checks the safepoint's count, and JCStress races a stop with an attach."),
    NO_USE_AFTER_FREE(
            "A word that was freed is not read until it has been written again.",
            "Freed memory usually still holds the right value, which hides the stale pointer that led there.",
            "The checking machine poisons freed words and traps reads of them."),
    SINGLE_OWNER(
            "Collector state outside the machine's words belongs to one thread at a time.",
            "The checking machine cannot see races on Java fields, so there must be none.",
            "The checking machine traps a second owner. In the built-in collectors, a test allows mutable fields only in"
                    + " thread-owned classes."),
    NO_DATA_RACE(
            "Two accesses to one word by different threads, of which one writes and one is plain, are ordered by happens-before.",
            "Without a release and an acquire between them, the compiler and the processor may let the second miss the first.",
            "The explorer keeps vector clocks that follow the access modes, and checks every access against them."),
    TERMINATES(
            "Every operation returns.",
            "A lost wake-up or a scan that never catches up stops the whole program.",
            "The checking machine and the explorer report a deadlock, or an operation that exceeds its budget of accesses. On either"
                    + " machine a watchdog reports an operation that does not return."),
    NO_CRASH(
            "A legal operation throws nothing.",
            "An index out of bounds in Java is a wild write in C.",
            "Whatever a collector throws, on any thread, is caught and reported."),
    CLEAN_PAGES_CLOSED(
            "A pointer from a marked object to an unmarked one lies on a dirty page (condition C'). While threads run, it may also be a store whose dirty mark is still to come, lie on a page that has been retrieved but not yet scanned, or be in an object that waits to be scanned.",
            "The final stop looks only at the roots and the dirty pages, so it never finds what only a clean page points to.",
            "The collector's monitor reads every marked object before marking, after each pass and in the final stop, and in a heap of up to 1,024 words at every step, on the checking machine. JCStress races the dirty bits."),
    MARKS_CLOSED(
            "When marking ends, every root and every pointer in a marked object leads to a marked object (condition C).",
            "The sweep frees all that is unmarked, and the next partial collection takes the marks on trust.",
            "The collector's monitor reads the roots and every marked object, dead or live, on the checking machine. JCStress races the mark bits."),
    MARKED_ONCE(
            "Of the markers that reach an unmarked object, exactly one takes it to scan, and work that is shared goes to exactly one.",
            "Markers that both go on from one object can follow each other through the heap, and do all the work twice.",
            "The collector's monitor follows the mark stacks while they are short, at every step of the checking machine. JCStress races the marks and the sharing."),
    SWEPT_BEFORE_MARKING(
            "No mark bit changes while a block awaits sweeping or is being swept.",
            "A lazy sweep reads the last cycle's marks. If the next cycle has cleared them, it frees live objects.",
            "The collector's monitor looks at every block as marking begins, on the checking machine. JCStress races a sweep with the next cycle."),
    COPIES_CURRENT(
            "At the final stop of a concurrent copy, each word of a copied object that lies on a clean page is right in the copy. After that stop's work, every word is.",
            "Mutators go on writing to the originals, data as well as pointers, and a store that is not copied again is lost.",
            "The collector's monitor compares every copy with its original before and after the final pass, on the checking machine. JCStress races a data store with the copy."),
    SPARK_TAKEN_ONCE(
            "Every spark stays in a pool until one mutator takes it, even if its maker has detached, and no other takes it too.",
            "A spark is work. One that is lost is never done, and one that is taken twice is done twice.",
            "The reference counts the sparks, and compares each that is taken, and all the pools at each stop. JCStress races a pop with a steal."),
    SPARKS_ARE_GLOBAL(
            "A spark pool holds only global pointers, so only those are stolen.",
            "A thief does not ask the owner, and a local collection does not look at the pools.",
            "The judge looks at the owner of each spark as it is taken, and of all of them at each stop."),
    ONLY_PROXIES_POINT_IN(
            "No pointer leads from the global heap into a local one, except from a proxy.",
            "A local collection does not scan the global heap, and any processor may follow a pointer there without asking.",
            "The judge scans every global object, dead or live, whenever the heap is walked."),
    LOCAL_IS_PRIVATE(
            "Outside a global collection no processor reaches another's local objects, unless it has taken that heap over.",
            "The owner moves and frees them without synchronising. A sticky object whose global bit is set is not local.",
            "The judge looks at the owner of each object that an operation uses or loads, and of all that slots and local objects lead to. The explorer checks the accesses themselves, and JCStress races a takeover with the owner."),
    PROXIES_REMEMBERED(
            "Every proxy is in the remembered set of the processor that it leads to.",
            "Proxies are roots of a local collection, and one that is forgotten is left pointing into a free block.",
            "The collector's monitor scans the global heap for proxies at each stop, on the checking machine."),
    STICKY_STAYS_PUT(
            "A mutable object does not move outside a global collection, and neither does any global object.",
            "Mutable objects have no read barrier, and other processors may be using a global one at that moment.",
            "The judge hears of every move outside a stop, and the next walk of the heap finds any that it was not told of."),
    STICKY_NOT_PROMOTED(
            "A local collection makes no sticky object global.",
            "Whatever is stored in a global object has to be globalised too, so one promoted mutable object draws in ever more.",
            "The collector's monitor sees each sticky object that is globalised, on the checking machine."),
    STICKY_EMPTIED(
            "After a global collection no mutable object is local.",
            "Dead space in a sticky block that holds a global object is reclaimed in no other way.",
            "The judge looks at the owner of every live mutable object after each full collection."),
    WEAK_KEPT_WHILE_ALIVE(
            "A weak pointer is not cleared while its key is alive, even if the key is reached only through the values of other weak pointers. A key that has been updated stands for its value.",
            "Keeping one value can bring another key to life, so a fixpoint that stops a round early loses live data.",
            "The reference works out which keys are alive at every collection, and the walk compares each weak pointer."),
    WEAK_CLEARED_WHEN_DEAD(
            "A full collection clears every weak pointer whose key is dead, though its value or a finaliser may still lead to that key. Any collection that queues a key clears its weak pointers.",
            "Otherwise a table of weak pointers leaks, or hands out an object that is being finalised.",
            "The same comparison. A partial, concurrent or conservative collection may leave some for later, and the reference adopts what it did."),
    FINALISED_ONCE(
            "An object is queued once for each of its finalisers, never while it is alive, and at the latest by the first full collection after its death. It stays queued until a mutator takes it.",
            "A finaliser releases something. Early or twice is a use after free, and never is a leak.",
            "The reference compares the finalisers and the queue at each stop, and each object that is taken."),
    STABLE_POINTERS_HOLD(
            "A stable pointer leads to its object, from any thread, until it is freed. From then on every use of it is refused.",
            "Foreign code holds the number and nothing else, so a table that loses or recycles an entry gives it the wrong object.",
            "The reference compares each look-up, and the whole table at each stop. JCStress races a look-up with growth."),
    PINNED_NEVER_MOVES(
            "A pinned object keeps its address for as long as it lives.",
            "Foreign code holds the address, and no collector can update that.",
            "Every walk of the heap compares each pinned object's address with the one that it was allocated at."),
    COPY_AS_IF_BUFFERED(
            "A bulk copy leaves each field of the target range with what the source range held before it, even if the two overlap.",
            "Copying upwards from the low end repeats the first field. The copy needs the write barrier on all of its range too, even within one object, where it can move a pointer behind the marker.",
            "The target range is compared with the reference's after each copy. In a race each field may get any value that a load could. A missing barrier shows as the invariant that the barrier serves."),
    CAS_IS_ATOMIC(
            "A compare-and-swap stores exactly when the field holds the expected object, whatever pointer leads there, and no two replace the same store.",
            "One object can have several pointers: an updated thunk, a proxy, an old copy. Comparing those fails for no reason, and a marker that shortens the field makes a single try fail too.",
            "Each result is compared with the reference's. After a race, no object may have been swapped out of a field more often than it was put there, and no swap may have overwritten a store unseen. JCStress races two swaps."),
    HASH_IS_STABLE(
            "An object's identity hash is the same for as long as it lives, in every thread, wherever it has been moved.",
            "A hash that comes from the address must be saved when the object moves, or the object is lost to every hash table that holds it.",
            "The reference adopts each object's first hash, and compares every later one, and the collector's table after each collection. JCStress races two first calls."),
    PINS_HOLD(
            "An object stays alive and at its address from its first pin to its last unpin, and no pin is left after that.",
            "Foreign code is using the address meanwhile. A pin that is never released leaks its object, and often a whole block.",
            "The reference counts the pins, compares the counts at each stop, and walks the heap from each pinned address."),
    AMBIGUOUS_ROOTS_HOLD(
            "An object that a raw root points into, at any of its words, stays alive and at its address.",
            "A compiler may keep only a pointer into the middle of an object, and the collector cannot change a word that may be a number.",
            "The heap is walked from the address that each such root was made from. Other raw words may keep what they point into, and nothing else."),
    INCREMENTS_FINISH(
            "Increments with nothing between them end their collection, in at most two for each word of the heap and each root, and 64 more.",
            "A collection that is always begun again, or that waits for another thread, frees nothing.",
            "The judge counts the increments of a lone mutator. The collection that they end is checked like any other."),
    SOFT_CLEARED_FIRST(
            "An allocation fails only after every soft reference has been cleared whose object nothing stronger keeps.",
            "Soft references hold caches, which must never be why a program runs out of memory.",
            "At each refusal the reference works out what is alive without them; in a race, at each collection during the request. A collection that takes some number for a pointer is exempt."),
    PHANTOM_CLEARED_LAST(
            "A phantom reference is cleared by the first full collection that keeps its object neither as alive nor for a finaliser, and by none before.",
            "It tells the program that the object can never be used again, and a finaliser could still use it or resurrect it.",
            "The reference works out what every collection keeps, and the walk compares each phantom reference.");

    private final String statement;
    private final String reason;
    private final String checks;

    Invariant(String statement, String reason, String checks) {
        this.statement = statement;
        this.reason = reason;
        this.checks = checks;
    }

    public String statement() {
        return statement;
    }

    /** Why it matters. */
    public String reason() {
        return reason;
    }

    /** How the judges check it. */
    public String checks() {
        return checks;
    }

    /** An exception to throw when this invariant does not hold. */
    public InvariantViolation violated(String detail) {
        return new InvariantViolation(this, detail);
    }

    /** The stable name, such as {@code NOTHING-LOST}. */
    @Override
    public String toString() {
        return name().replace('_', '-');
    }
}
