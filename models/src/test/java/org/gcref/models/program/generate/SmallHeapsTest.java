package org.gcref.models.program.generate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.gcref.models.Fixtures;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.oracle.Probe;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.reference.Node;
import org.gcref.spec.Header;
import org.gcref.spec.HeapView;
import org.junit.jupiter.api.Test;

class SmallHeapsTest {
    /** The scenarios must build what the enumeration counts: no two of them may come out as the same heap. */
    @Test
    void eachScenarioBuildsADifferentHeap() {
        Set<String> heaps = new HashSet<>();
        AtomicBoolean first = new AtomicBoolean();
        Probe probe = new Probe() {
            @Override
            public void collecting(List<Node> roots, List<Node> live, HeapView view) {
                if (first.getAndSet(false)) {
                    heaps.add(describe(roots, live, view));
                }
            }
        };
        Runner runner = new Runner(Runner.DEFAULT_PATIENCE, probe);
        List<SmallHeap> pairs = SmallHeaps.ofSize(2).toList();
        for (SmallHeap heap : pairs) {
            first.set(true);
            Scenario scenario = Fixtures.scenario("heap 64;" + String.join(";", heap.build()) + ";collect");
            assertThat(runner.run(new Trial<>(Fixtures.subject("cheney"), scenario))
                            .failure())
                    .isNull();
        }
        assertThat(heaps).hasSameSizeAs(pairs);
    }

    private static String describe(List<Node> roots, List<Node> live, HeapView view) {
        StringBuilder text = new StringBuilder();
        roots.stream().filter(Objects::nonNull).forEach(root -> text.append(live.indexOf(root)));
        for (Node node : live) {
            text.append(node.kind());
            for (int field = 0; field < node.pointers(); field++) {
                int pointer = (int) view.word(Header.fieldAddress(node.address(), node.header(), field));
                text.append(live.indexOf(node.field(field))).append('>').append(Reach.chain(view, pointer));
            }
        }
        return text.toString();
    }
}
