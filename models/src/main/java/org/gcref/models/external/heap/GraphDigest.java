package org.gcref.models.external.heap;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.external.protocol.Pipeline;
import org.gcref.models.external.protocol.Replies;
import org.gcref.spec.Kind;

/** The model's side of the {@code digest} request: one number for all that the slots lead to, in breadth-first order. */
final class GraphDigest {
    private static final long MULTIPLIER = 1_000_003;

    private final int epoch;
    private final List<Cell> found = new ArrayList<>();
    private final Sizes sizes = new Sizes();
    private long hash;

    private GraphDigest(int epoch) {
        this.epoch = epoch;
    }

    /**
     * Asks the process for its digest. If that is right, the states of its references are judged and adopted, and this returns
     * what it has covered.
     */
    static Optional<Sizes> compare(Pipeline pipeline, Slots slots, Lifetimes lifetimes, long mostWords) {
        return pipeline.ask(
                (request, reply) -> {
                    String[] words = reply.split(" +", -1);
                    String states = words.length == 2 ? words[1] : "";
                    Replies.require(
                            words.length <= 2 && states.chars().allMatch(state -> state == '0' || state == '1'),
                            request,
                            reply,
                            "a number, and then a 0 or a 1 for each reference");
                    GraphDigest digest = new GraphDigest(lifetimes.nextEpoch());
                    return digest.matches(slots.all(), Replies.number(request, words[0]), states)
                            ? Optional.of(digest.sizes)
                            : Optional.<Sizes>empty();
                },
                "digest",
                mostWords);
    }

    private boolean matches(List<@Nullable Cell> roots, long expected, String states) {
        List<ReferenceCell> references = new ArrayList<>();
        roots.forEach(this::reach);
        for (int next = 0; next < found.size(); next++) {
            Cell cell = found.get(next);
            sizes.add(cell);
            if (cell instanceof ReferenceCell reference) {
                reach(states.startsWith("1", references.size()) ? reference.target : null);
                references.add(reference);
                continue;
            }
            mix(cell.fields.length);
            mix(cell.dataWords);
            for (Cell field : cell.fields) {
                reach(field);
            }
            for (int index = 0; index < cell.dataWords; index++) {
                mix(cell.data(index));
            }
        }
        boolean agrees = hash == expected && states.length() == references.size();
        for (int index = 0; agrees && index < references.size(); index++) {
            ReferenceCell reference = references.get(index);
            if (reference.target != null) {
                reference.observe(
                        states.charAt(index) == '0',
                        () -> "a reference to " + reference.key.describe("object " + reference.key.id));
            }
        }
        return agrees;
    }

    private void reach(@Nullable Cell cell) {
        mix(cell == null ? 0 : cell.kind == Kind.WEAK ? -1 : cell.id);
        if (cell != null && cell.mark != epoch) {
            cell.mark = epoch;
            found.add(cell);
        }
    }

    private void mix(long word) {
        hash = hash * MULTIPLIER + word;
    }
}
