package org.gcref.models.report;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.gcref.models.harness.gate.Trials;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.oracle.Probe;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.reference.Layouts;
import org.gcref.spec.Feature;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Invariant;
import org.gcref.spec.Layout;
import org.gcref.spec.Option;
import org.gcref.spec.SettingsException;

/** Which invariants the gate holds a collector to. That follows from its guarantees, and from the monitors it brings. */
public final class ApplicableInvariants {
    private ApplicableInvariants() {}

    /** Under any of the option values that the gate varies. It opens a heap for each, until one of them fails. */
    public static Set<Invariant> of(Subject subject, Duration patience) {
        Set<Invariant> held = Collections.synchronizedSet(EnumSet.noneOf(Invariant.class));
        Runner runner = new Runner(patience, new Probe() {
            @Override
            public void opened(Set<Invariant> monitored) {
                held.addAll(monitored);
            }
        });
        boolean opens = true;
        for (Subject variant : variants(subject)) {
            try {
                Guarantees promised = variant.guarantees();
                Stream.of(Invariant.values())
                        .filter(invariant -> condition(invariant).isMet().test(promised))
                        .forEach(held::add);
                Scenario empty = Scenario.parse(
                        "empty", List.of("heap " + Math.max(promised.minimumWords(), Trials.EXPLORED_HEAP_WORDS)));
                opens = opens
                        && runner.run(new Trial<>(variant, empty, OptionalLong.of(1)))
                                        .failure()
                                == null;
            } catch (SettingsException contradiction) {
                // The gate does not try this value either.
            }
        }
        return held;
    }

    private static List<Subject> variants(Subject subject) {
        List<Subject> variants = new ArrayList<>(List.of(subject));
        for (Option option : subject.collector().options()) {
            if (!subject.settings().explicit().containsKey(option.key())) {
                option.samples().forEach(value -> variants.add(subject.with(option.key(), value)));
            }
        }
        return variants;
    }

    /** What a collector has to declare, to be held to an invariant that it is not held to. */
    public static String requirement(Invariant invariant) {
        return condition(invariant).words();
    }

    /** Where an invariant that applies checks only as much as the collector tells the gate: how much. */
    public static Optional<String> limit(Invariant invariant) {
        return Optional.ofNullable(
                switch (invariant) {
                    case EXACT_LAYOUT -> "as far as its layouts promise anything";
                    case NO_USE_AFTER_FREE -> "only for the words that it gives to Words.discard";
                    case SINGLE_OWNER -> "only for the objects that it gives to Machine.own";
                    default -> null;
                });
    }

    private record Condition(String words, Predicate<Guarantees> isMet) {
        static Condition of(Feature feature) {
            return new Condition(
                    "Feature." + feature.name() + " in its guarantees",
                    promised -> promised.features().contains(feature));
        }
    }

    private static Condition condition(Invariant invariant) {
        return switch (invariant) {
            case NOTHING_LOST,
                    CONTENTS_PRESERVED,
                    SHARING_PRESERVED,
                    READS_SEE_WRITES,
                    NOTHING_EXTRA,
                    WORDS_ACCOUNTED,
                    HEAP_WALKABLE,
                    EXACT_LAYOUT,
                    MUTABLE_KEEPS_TAIL,
                    SHARE_HONOURED,
                    COLLECTS_ON_REQUEST,
                    NO_USE_AFTER_FREE,
                    SINGLE_OWNER,
                    TERMINATES,
                    NO_CRASH -> new Condition("nothing", promised -> true);
            case WORLD_STOPPED, NO_DATA_RACE ->
                new Condition("guarantees that are not singleThreaded", Guarantees::threads);
            case SLIDING_KEEPS_ORDER ->
                new Condition(
                        "Layout.SLIDING among its layouts",
                        promised -> promised.layouts().contains(Layout.SLIDING));
            case REMEMBERED_SET_COMPLETE ->
                new Condition(
                        "an order in Guarantees.withMinorLayout, or a monitor of its own",
                        promised -> Layouts.isOrdered(promised.minorLayout()));
            case MODE_FOLLOWS_THRESHOLDS ->
                new Condition(
                        "Guarantees.withThresholds",
                        promised -> promised.thresholds().isPresent());
            case AGE_FOLLOWS_POLICY ->
                new Condition(
                        "Guarantees.withAging", promised -> promised.aging().isPresent());
            case SPARKS_ARE_GLOBAL, ONLY_PROXIES_POINT_IN, LOCAL_IS_PRIVATE, STICKY_STAYS_PUT, STICKY_EMPTIED ->
                new Condition("Guarantees.withLocalHeaps", Guarantees::localHeaps);
            case SPARK_TAKEN_ONCE -> Condition.of(Feature.SPARKS);
            case WEAK_KEPT_WHILE_ALIVE, WEAK_CLEARED_WHEN_DEAD -> Condition.of(Feature.WEAK_POINTERS);
            case FINALISED_ONCE -> Condition.of(Feature.FINALISERS);
            case STABLE_POINTERS_HOLD -> Condition.of(Feature.STABLE_POINTERS);
            case PINNED_NEVER_MOVES -> Condition.of(Feature.PINNING);
            case COPY_AS_IF_BUFFERED -> Condition.of(Feature.BULK_COPY);
            case CAS_IS_ATOMIC -> Condition.of(Feature.COMPARE_AND_SWAP);
            case HASH_IS_STABLE -> Condition.of(Feature.IDENTITY_HASHES);
            case PINS_HOLD -> Condition.of(Feature.PIN_AND_UNPIN);
            case AMBIGUOUS_ROOTS_HOLD -> Condition.of(Feature.AMBIGUOUS_ROOTS);
            case INCREMENTS_FINISH -> Condition.of(Feature.INCREMENTS);
            case SOFT_CLEARED_FIRST -> Condition.of(Feature.SOFT_REFERENCES);
            case PHANTOM_CLEARED_LAST -> Condition.of(Feature.PHANTOM_REFERENCES);
            case REVERSAL_RESTORES,
                    NO_THREAD_LEFT,
                    FORWARDED_ONCE,
                    COPY_BEFORE_FORWARD,
                    ONE_OWNER_PER_BLOCK,
                    IDLE_MEANS_NO_WORK,
                    ROOM_TO_COPY,
                    CLEAN_PAGES_CLOSED,
                    MARKS_CLOSED,
                    MARKED_ONCE,
                    SWEPT_BEFORE_MARKING,
                    COPIES_CURRENT,
                    STICKY_NOT_PROMOTED,
                    PROXIES_REMEMBERED ->
                new Condition("a monitor of its own, given to Machine.monitor or Machine.watch", promised -> false);
        };
    }
}
