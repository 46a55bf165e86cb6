package org.gcref.reference;

import java.util.Arrays;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.checkerframework.checker.nullness.qual.PolyNull;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Kind;
import org.gcref.spec.MisuseException;
import org.gcref.spec.qual.Address;

/** A heap object as a Java object, and the rules for using it. */
public final class Node {
    private final Kind kind;
    private final @Nullable Node[] fields;
    private final int dataWords;

    /** Empty while a mutable object has had no data stored, so that a huge one takes no room. */
    private long[] data;

    private boolean pinned;
    private Strength strength = Strength.WEAK;
    private @Nullable Node value;
    private @Address int address = Addresses.NULL;

    /** The last {@link NodeSet} that this was added to. */
    @Nullable
    NodeSet member;

    /** An object that keeps the two arrays as its fields and its data. */
    public Node(Kind kind, @Nullable Node[] fields, long[] data) {
        this(kind, fields, data, data.length);
    }

    private Node(Kind kind, @Nullable Node[] fields, long[] data, int dataWords) {
        this.kind = kind;
        this.fields = fields;
        this.data = data;
        this.dataWords = dataWords;
    }

    /** A mutable object with null fields and zero data. */
    public static Node mutable(int pointers, int dataWords) {
        return new Node(Kind.MUTABLE, new Node[pointers], new long[0], dataWords);
    }

    /** A mutable object that must never move. */
    public static Node pinned(int pointers, int dataWords) {
        Node node = mutable(pointers, dataWords);
        node.pinned = true;
        return node;
    }

    /** A weak pointer. It has no fields or data that a program can load. */
    public static Node weak(Node key, @Nullable Node value) {
        return new Node(Kind.WEAK, new @Nullable Node[] {key, value}, new long[0]);
    }

    /** A soft or a phantom reference: a weak pointer whose key is the referent, and whose value is that or null. */
    public static Node reference(Strength strength, Node referent) {
        Node node = weak(referent, strength == Strength.PHANTOM ? null : referent);
        node.strength = strength;
        return node;
    }

    /** What a pointer stands for: an updated thunk stands for its value. */
    public static @PolyNull Node resolve(@PolyNull Node pointer) {
        return pointer == null ? null : pointer.resolved();
    }

    /** The object that a program uses through a pointer. */
    public static Node dereference(@Nullable Node pointer) {
        if (pointer == null) {
            throw new MisuseException("is null");
        }
        return pointer.resolved();
    }

    private Node resolved() {
        Node end = this;
        while (end.value != null) {
            end = end.value;
        }
        // Point the whole chain at its end, so that following it again is one step.
        for (Node link = this; link.value != null; ) {
            Node next = link.value;
            link.value = end;
            link = next;
        }
        return end;
    }

    public Kind kind() {
        return kind;
    }

    public int pointers() {
        return kind == Kind.WEAK ? 0 : fields.length;
    }

    public boolean isPinned() {
        return pinned;
    }

    /** Which kind of reference a weak pointer is. */
    public Strength strength() {
        return strength;
    }

    public int dataWords() {
        return dataWords;
    }

    /** Whether its data is all zero because none has been stored. */
    public boolean isBlank() {
        return data.length == 0;
    }

    /** The words that this takes when its tail is stored. */
    public int size() {
        return 1 + dataWords + fields.length;
    }

    /** The header that this has when it is allocated. */
    public long header() {
        return Header.object(kind, pointers(), size() - 1 - pointers());
    }

    public @Nullable Node field(int index) {
        checkIndex(index, pointers(), "pointer field");
        return resolve(fields[index]);
    }

    /** What the last pointer leads to; null if there is none. */
    public @Nullable Node tail() {
        return pointers() == 0 ? null : field(pointers() - 1);
    }

    /** The key of a weak pointer; null if it has been cleared, or this is none. */
    public @Nullable Node weakKey() {
        return kind == Kind.WEAK ? resolve(fields[0]) : null;
    }

    /** The same for its value. */
    public @Nullable Node weakValue() {
        return kind == Kind.WEAK ? resolve(fields[1]) : null;
    }

    /** What a program gets from a weak pointer. */
    public @Nullable Node deref() {
        if (kind != Kind.WEAK) {
            throw new MisuseException("is no weak pointer");
        }
        return weakValue();
    }

    /** Clears a weak pointer. */
    public void clear() {
        Arrays.fill(fields, null);
    }

    /** Only a mutable object can have a finaliser or a hash: nothing else keeps one identity until it dies. */
    public void checkHasLifetime() {
        if (kind != Kind.MUTABLE) {
            throw new MisuseException("is " + (kind == Kind.THUNK ? "a thunk" : kind) + ", not mutable");
        }
    }

    /** A key is mutable, or a thunk whose value will take its place. */
    public void checkKey() {
        if (kind != Kind.THUNK) {
            checkHasLifetime();
        }
    }

    void checkNoThunk(String used) {
        if (kind == Kind.THUNK) {
            throw new MisuseException("is a thunk, so it cannot be " + used);
        }
    }

    public long data(int index) {
        checkIndex(index, dataWords, "data word");
        return isBlank() ? 0 : data[index];
    }

    public void checkStore(int index) {
        checkMutable();
        checkIndex(index, fields.length, "pointer field");
    }

    public void store(int index, @Nullable Node pointer) {
        checkStore(index);
        fields[index] = pointer;
    }

    public void checkStoreData(int index) {
        checkMutable();
        checkIndex(index, dataWords, "data word");
    }

    public void storeData(int index, long word) {
        checkStoreData(index);
        data = isBlank() ? new long[dataWords] : data;
        data[index] = word;
    }

    public void checkUpdate(@Nullable Node pointer) {
        if (kind != Kind.THUNK) {
            throw new MisuseException("is " + kind + ", not a thunk, so it cannot be updated");
        }
        if (pointer == null) {
            throw new MisuseException("cannot be updated to null");
        }
        if (pointer.resolved() == this) {
            throw new MisuseException("cannot be updated to itself");
        }
    }

    /** From now on this thunk stands for what the pointer does. */
    public void update(@Nullable Node pointer) {
        checkUpdate(pointer);
        value = pointer;
    }

    /** Where this object was last known to lie. */
    public @Address int address() {
        return address;
    }

    public void moveTo(@Address int address) {
        this.address = address;
    }

    void checkMutable() {
        if (kind != Kind.MUTABLE) {
            throw new MisuseException(
                    "is " + (kind == Kind.THUNK ? "a thunk" : kind) + ", so nothing can be stored in it");
        }
    }

    private static void checkIndex(int index, int count, String what) {
        if (index < 0 || index >= count) {
            throw new MisuseException(
                    "has " + count + " " + what + (count == 1 ? "" : "s") + ", so " + index + " is out of range");
        }
    }
}
