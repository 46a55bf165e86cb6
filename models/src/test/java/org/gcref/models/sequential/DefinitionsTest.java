package org.gcref.models.sequential;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.gcref.models.Fixtures;
import org.gcref.models.oracle.Subject;
import org.gcref.reference.Ages;
import org.gcref.reference.Layouts;
import org.gcref.reference.Liveness;
import org.gcref.reference.Node;
import org.gcref.spec.Aging;
import org.gcref.spec.Collector;
import org.gcref.spec.Layout;
import org.gcref.spec.Option;
import org.gcref.spec.Thresholds;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Definitions of the reference that would, if wrong, make a judge lenient rather than fail a sound collector. */
class DefinitionsTest {
    @Test
    void onlyThreeLayoutsLeaveTheOrderOpen() {
        assertThat(Layout.values())
                .filteredOn(layout -> !Layouts.isOrdered(layout))
                .containsExactlyInAnyOrder(Layout.UNSPECIFIED, Layout.UNMOVED, Layout.CONTIGUOUS);
    }

    /** The root is the highest object, and four words have room for a copy of it and of its child. */
    @Test
    void slidingKeepsTheOrderAndAnAbandonedCopyPutsItsCopiesLast() {
        Node low = Node.mutable(0, 0);
        Node middle = Node.mutable(1, 0);
        Node high = Node.mutable(1, 0);
        low.moveTo(1);
        middle.moveTo(2);
        high.moveTo(4);
        high.store(0, middle);
        middle.store(0, low);
        assertThat(Layouts.place(Layout.SLIDING, List.of(high), node -> true, 0).order())
                .containsExactly(low, middle, high);
        assertThat(Layouts.place(Layout.ABANDONED_COPY, List.of(high), node -> true, 4)
                        .order())
                .containsExactly(low, high, middle);
    }

    @Test
    void theThresholdsOfDualModeMayBeEqual() {
        Subject subject = Fixtures.subject("dual-mode").with("copy-below", "40").with("compact-above", "40");
        assertThat(subject.guarantees().thresholds()).contains(new Thresholds(40, 40));
    }

    @Test
    void aDefaultThresholdGivesWayToTheOneThatIsSet() {
        Subject subject = Fixtures.subject("dual-mode");
        assertThat(subject.with("copy-below", "35").guarantees().thresholds()).contains(new Thresholds(35, 35));
        assertThat(subject.with("compact-above", "9").guarantees().thresholds()).contains(new Thresholds(9, 9));
        assertThat(subject.with("compact-above", "45").guarantees().thresholds())
                .contains(new Thresholds(20, 45));
    }

    @Test
    void aWeakPointerHoldsItsKeyUntilItIsCleared() {
        Node key = Node.mutable(0, 0);
        Node weak = Node.weak(key, null);
        assertThat(Liveness.live(List.of(weak))).containsExactly(weak, key);
    }

    @Test
    void aNodeKnowsWhetherItIsPinned() {
        assertThat(Stream.of(Node.pinned(0, 0), Node.mutable(0, 0)).map(Node::isPinned))
                .containsExactly(true, false);
    }

    @Test
    void agesCountTheStepsOfAllGenerations() {
        Ages ages = new Ages(new Aging(3, 2, true));
        assertThat(ages.age(1, 1)).isEqualTo(3);
        assertThat(ages.describe(3)).isEqualTo("generation 1, step 1");
        assertThat(ages.describe(ages.next(4))).isEqualTo("generation 2, step 0");
    }

    @Test
    void theReferenceSaysWhatItIs() {
        assertThat(Fixtures.subject("reference").collector().summary()).endsWith(".");
    }

    @ParameterizedTest
    @ValueSource(strings = {"cheney", "tail-copy", "tail-compact", "compact", "dual-mode", "appel"})
    void aCollectorOffersItsOptionsAndSaysWhatItIs(String name) {
        Collector collector = Fixtures.subject(name).collector();
        assertThat(collector.options()).extracting(Option::key).contains("allocation-area", "buffer-words");
        assertThat(collector.summary()).endsWith(".");
    }
}
