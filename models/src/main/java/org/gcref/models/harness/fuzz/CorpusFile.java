package org.gcref.models.harness.fuzz;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gcref.models.harness.instrument.MethodProbes;
import org.gcref.models.machine.explore.Delays;
import org.gcref.models.program.mutate.Programs;
import org.gcref.models.program.scenario.Mistake;
import org.gcref.models.program.scenario.Scenario;

/**
 * A file of a corpus: a scenario, with a comment for each trial of it. Such a comment has these words:
 *
 * <ul>
 *   <li>{@code checked SEED}, {@code explored SEED}: one run on the checking machine, or under the explorer.
 *   <li>{@code KEY=VALUE}: an option, unless the user has set it.
 *   <li>{@code switch/N}, {@code stale/N}: at one step in N the thread gives way, or misses a store.
 *   <li>{@code shuffle/ARRAY}, {@code shuffle/ARRAY[I]}: at each access there the threads wait for each other, and one goes on at
 *       random.
 *   <li>{@code SITE@V/N}, {@code SITE@V/stale}: its step number V from a line of a method, such as {@code SparkPool.steal+5},
 *       waits for N conflicting accesses (with 0, as long as others can run), or misses a store.
 * </ul>
 */
final class CorpusFile {
    private static final String CHECKED = "checked";
    private static final String EXPLORED = "explored";
    private static final String SHUFFLE = "shuffle/";
    private static final Pattern TRIAL = Pattern.compile("\\s*# (checked|explored) (-?[0-9]{1,18})((?:\\s.*)?)");
    private static final Pattern CHANCE = Pattern.compile("(switch|stale)/([0-9]{1,9})");
    private static final Pattern DELAY = Pattern.compile("(.+)@([0-9]{1,9})/(stale|[0-9]{1,9})");

    private CorpusFile() {}

    /**
     * The inputs in a file. One that names no trial is run with the default settings.
     *
     * @throws Mistake if it has one
     */
    static List<Input> parse(String name, List<String> lines) {
        Scenario scenario = Scenario.parse(name, lines);
        Input plain = new Input(Programs.bodyOf(scenario.lines()), scenario.heapWords(), Map.of(), 0, Optional.empty());
        List<Input> inputs = new ArrayList<>();
        for (int line = 0; line < lines.size(); line++) {
            Matcher trial = TRIAL.matcher(lines.get(line));
            if (trial.matches()) {
                inputs.add(trial(plain, trial, name, line + 1));
            }
        }
        return inputs.isEmpty() ? List.of(plain) : inputs;
    }

    private static Input trial(Input plain, Matcher trial, String file, int line) {
        Map<String, String> options = new TreeMap<>();
        Map<String, Integer> chances = new HashMap<>();
        List<Delays.Delay> delays = new ArrayList<>();
        List<String> shuffled = new ArrayList<>();
        for (String word : Scenario.words(String.valueOf(trial.group(3)))) {
            Matcher chance = CHANCE.matcher(word);
            Matcher delay = DELAY.matcher(word);
            if (word.startsWith(SHUFFLE)) {
                shuffled.add(word.substring(SHUFFLE.length()).replace('+', ' '));
            } else if (word.indexOf('=') > 0) {
                options.put(word.substring(0, word.indexOf('=')), word.substring(word.indexOf('=') + 1));
            } else if (chance.matches()) {
                chances.put(String.valueOf(chance.group(1)), number(chance, 2));
            } else if (delay.matches()) {
                delays.add(new Delays.Delay(
                        MethodProbes.siteKey(String.valueOf(delay.group(1))),
                        number(delay, 2),
                        "stale".equals(delay.group(3)) ? Delays.STALE : number(delay, 3)));
            } else {
                throw new Mistake(file, line, "this trial has a word that gcref fuzz did not write", "delete the line");
            }
        }
        long seed = Long.parseLong(String.valueOf(trial.group(2)));
        Input input = plain.withOptions(options);
        return CHECKED.equals(trial.group(1))
                ? input.checked(seed)
                : input.explored(new Delays(
                        seed, chances.getOrDefault("switch", 0), chances.getOrDefault("stale", 0), shuffled, delays));
    }

    private static int number(Matcher matcher, int group) {
        return Integer.parseInt(String.valueOf(matcher.group(group)));
    }

    /** The text for some inputs that have one program and one heap. */
    static String text(List<Input> inputs, Map<Integer, String> siteNames) {
        List<String> lines = new ArrayList<>();
        for (Input input : inputs) {
            StringJoiner words = new StringJoiner(" ", "# ", "");
            words.add(input.delays().isPresent() ? EXPLORED : CHECKED);
            words.add(Long.toString(input.delays().map(Delays::seed).orElse(input.seed())));
            input.options().forEach((key, value) -> words.add(key + "=" + value));
            input.delays().ifPresent(delays -> describe(delays, siteNames, words));
            lines.add(words.toString());
        }
        lines.addAll(
                Programs.scenario("", inputs.get(0).heapWords(), inputs.get(0).body())
                        .lines());
        return String.join("\n", lines) + "\n";
    }

    private static void describe(Delays delays, Map<Integer, String> siteNames, StringJoiner words) {
        if (delays.switchOneIn() > 0) {
            words.add("switch/" + delays.switchOneIn());
        }
        if (delays.staleOneIn() > 0) {
            words.add("stale/" + delays.staleOneIn());
        }
        delays.shuffled().forEach(array -> words.add(SHUFFLE + array.replaceAll("[\\s#]", "+")));
        for (Delays.Delay delay : delays.delays()) {
            if (siteNames.containsKey(delay.site())) {
                words.add(siteNames.get(delay.site()) + "@" + delay.visit() + "/"
                        + (delay.conflicts() == Delays.STALE ? "stale" : Integer.toString(delay.conflicts())));
            }
        }
    }
}
