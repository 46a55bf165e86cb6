package org.gcref.reference;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Kind;
import org.gcref.spec.Layout;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The layouts of small graphs, worked out from their definitions. */
class LayoutsTest {
    private final Map<Node, String> names = new HashMap<>();

    private Node node(String name, Kind kind, Node... fields) {
        Node node = new Node(kind, fields, new long[0]);
        names.put(node, name);
        return node;
    }

    private Node node(String name, Node... fields) {
        return node(name, Kind.IMMUTABLE, fields);
    }

    /** The order, with a dash after each object whose tail is elided. */
    private String place(Layout layout, Node... roots) {
        Placement placement = Layouts.place(layout, Arrays.asList(roots), node -> true, 5);
        return IntStream.range(0, placement.order().size())
                .mapToObj(at -> names.get(placement.order().get(at)) + (placement.elidesTail(at) ? "-" : ""))
                .collect(Collectors.joining());
    }

    @ParameterizedTest
    @CsvSource({"BREADTH_FIRST, abcdefg", "TAIL_FIRST, acgbefd", "TAIL_COMPACTED, a-c-gb-efd"})
    void aFullTree(Layout layout, String expected) {
        Node tree = node("a", node("b", node("d"), node("e")), node("c", node("f"), node("g")));
        // Tail-first: the spine a c g; then a's other child b with its spine; then c's and b's other children.
        assertThat(place(layout, tree)).isEqualTo(expected);
    }

    @Test
    void aTailThatIsRootedFirstIsNotElided() {
        Node last = node("z");
        Node first = node("a", node("b", last));
        assertThat(place(Layout.TAIL_COMPACTED, first, last)).isEqualTo("a-b-z");
        assertThat(place(Layout.TAIL_COMPACTED, last, null, first, first)).isEqualTo("za-b");
    }

    @Test
    void aMutableObjectIsFollowedByItsTailButKeepsThePointer() {
        assertThat(place(Layout.TAIL_COMPACTED, node("t", Kind.THUNK, node("m", Kind.MUTABLE, node("x")))))
                .isEqualTo("t-mx");
    }

    @Test
    void anUpdatedThunkIsNotLiveAndKeepsOnlyItsValue() {
        Node thunk = node("t", Kind.THUNK, node("captured"));
        Node ring = node("a", node("b", thunk));
        thunk.update(ring);
        assertThat(place(Layout.TAIL_COMPACTED, thunk)).isEqualTo("a-b");
        assertThat(Liveness.charge(Liveness.live(List.of(thunk)), Guarantees.of(50, Layout.SLIDING), 100))
                .isEqualTo(4);
    }

    @Test
    void aNullTailIsStored() {
        assertThat(place(Layout.TAIL_COMPACTED, node("a", node("b"), null))).isEqualTo("ab");
    }

    @ParameterizedTest
    @CsvSource({"SLIDING, dbca", "ABANDONED_COPY, dcab"})
    void slidingKeepsTheOldOrderOfWhatWasNotCopied(Layout layout, String expected) {
        // Breadth-first the sizes are 3, 1, 2 and 1. Five words take a and b; c does not fit, so d is not tried.
        Node d = node("d");
        Node b = node("b");
        Node c = node("c", d);
        Node a = node("a", b, c);
        d.moveTo(10);
        b.moveTo(20);
        c.moveTo(30);
        a.moveTo(40);
        assertThat(place(layout, a)).isEqualTo(expected);
    }
}
