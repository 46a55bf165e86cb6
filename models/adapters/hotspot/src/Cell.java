package hotspot;

import java.lang.ref.Reference;

/** An object of the protocol. */
final class Cell {
    private static final Object[] NO_FIELDS = {};
    private static final long[] NO_DATA = {};

    final long id;
    final Object[] fields;
    final long[] data;

    /** Set if this stands for a reference, and then the other three mean nothing. */
    Reference<Object> reference;

    /** What has its finaliser. The two die together. */
    Object guardian;

    /** The last digest that has reached it. */
    int mark;

    Cell(long id, int pointers, int dataWords) {
        this.id = id;
        fields = pointers == 0 ? NO_FIELDS : new Object[pointers];
        data = dataWords == 0 ? NO_DATA : new long[dataWords];
    }

    Cell(Reference<Object> reference) {
        this(-1, 0, 0);
        this.reference = reference;
    }

    /** As a reply describes it. */
    @Override
    public String toString() {
        return reference != null ? "reference" : "object " + id + " " + fields.length + " " + data.length;
    }
}
