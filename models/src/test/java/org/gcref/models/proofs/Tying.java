package org.gcref.models.proofs;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * What replaying the code's traces on a model has shown. A race that fails still gives the modes of its accesses up to
 * there, so that a weakened one breaks the proof and not merely the recording.
 *
 * @param breaks why the model is not tied to the code; empty if it is
 */
record Tying(Map<String, Mode> modes, List<String> breaks) {
    private static final Map<String, Tying> UNEDITED = new ConcurrentHashMap<>();

    static Tying of(Tie tie) {
        return UNEDITED.computeIfAbsent(tie.model(), name -> of(tie, Map.of()));
    }

    /** The same with some source files edited. */
    static Tying of(Tie tie, Map<String, String> edited) {
        Model model = Model.named(tie.model());
        List<String> breaks = new ArrayList<>();
        try (Replay replay = new Replay(model)) {
            for (List<Replay.Access> trace : tie.traces(edited, breaks::add)) {
                replay.failure(trace).ifPresent(access -> breaks.add("no step makes " + access));
            }
            model.steps().stream()
                    .filter(step -> !replay.modes().containsKey(step.name()))
                    .forEach(step -> breaks.add("no trace has " + step));
            return new Tying(replay.modes(), breaks);
        }
    }
}
