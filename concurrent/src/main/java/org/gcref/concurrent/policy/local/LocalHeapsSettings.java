package org.gcref.concurrent.policy.local;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.gcref.concurrent.policy.parallelcopy.ParallelGlobalHeap;
import org.gcref.spec.Addresses;
import org.gcref.spec.Option;
import org.gcref.spec.Settings;

/** The options, with the policy that each barrier ends up with. */
public record LocalHeapsSettings(
        GlobalisationPolicy request,
        GlobalisationPolicy store,
        GlobalisationPolicy update,
        GlobalisationPolicy spark,
        int boundWords,
        int nurseryWords,
        int globalMinimum) {
    /** The paper's megabyte, for a nursery and for the smallest global heap that is worth collecting. */
    private static final int MEGABYTE = 1 << 17;

    private static final String SAME = "same";

    private static final Option POLICY = Option.choice(
            "policy",
            "How much of what a published pointer reaches is globalised. The rest is reached through proxies.",
            "immutable",
            "nothing",
            "bounded",
            "transitive");
    private static final Option STORE_POLICY = barrier("store-policy", "a store to a global object");
    private static final Option UPDATE_POLICY = barrier("update-policy", "the update of a global thunk");
    private static final Option SPARK_POLICY = barrier(
            "spark-policy",
            "a spark, the slots of a new mutator, and the other pointers that are kept outside the heap");
    private static final Option BOUND_WORDS = Option.number(
            "bound-words", "The most words that the bounded policy globalises at once.", 0, 1 << 24, 64, 3, 8);
    private static final Option NURSERY_WORDS = Option.number(
            "nursery-words",
            "The words that a mutator allocates between its local collections, in whole blocks, while there is room.",
            0,
            Addresses.MAX_HEAP_WORDS,
            MEGABYTE,
            0,
            32);
    private static final Option GLOBAL_MINIMUM = Option.number(
            "global-minimum",
            "The global heap is collected when it has doubled and has at least this many words, or when room runs out.",
            0,
            Addresses.MAX_HEAP_WORDS,
            MEGABYTE,
            MEGABYTE,
            0);

    private static Option barrier(String key, String what) {
        return Option.choice(key, "The policy for " + what + ".", SAME, "nothing", "immutable", "bounded", "transitive")
                .onlySampled();
    }

    public static List<Option> options() {
        List<Option> options = new ArrayList<>(
                List.of(POLICY, STORE_POLICY, UPDATE_POLICY, SPARK_POLICY, BOUND_WORDS, NURSERY_WORDS, GLOBAL_MINIMUM));
        options.addAll(ParallelGlobalHeap.options());
        return List.copyOf(options);
    }

    static LocalHeapsSettings of(Settings settings) {
        return new LocalHeapsSettings(
                policy(settings, POLICY),
                policy(settings, STORE_POLICY),
                policy(settings, UPDATE_POLICY),
                policy(settings, SPARK_POLICY),
                settings.number(BOUND_WORDS),
                settings.number(NURSERY_WORDS),
                settings.number(GLOBAL_MINIMUM));
    }

    private static GlobalisationPolicy policy(Settings settings, Option option) {
        String word = settings.text(settings.text(option).equals(SAME) ? POLICY : option);
        return GlobalisationPolicy.valueOf(word.toUpperCase(Locale.ROOT));
    }
}
