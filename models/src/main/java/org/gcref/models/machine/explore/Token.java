package org.gcref.models.machine.explore;

import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.spec.SettingsException;

/**
 * One schedule, as text: {@code v1-PROGRAM-CODE-DEVIATIONS}. The two checks are hexadecimal. A deviation is {@code
 * STEPtTHREAD}, with {@code sAGE} after it for an access that is not of age 0, and they are joined by dots. At every other step the last
 * thread goes on if it can, and otherwise the oldest that can.
 *
 * @param program a check of the scenario, the collector's name and its settings
 * @param code a check of the accesses that the collector made
 * @param forgetsFailedAttempts whether the schedule is legal only without those. The token then ends in {@code -f}.
 */
record Token(int program, int code, Map<Integer, Choice> deviations, boolean forgetsFailedAttempts) implements Chooser {
    private static final Pattern FORM = Pattern.compile("v1-([0-9a-f]{8})-([0-9a-f]{8})-([0-9ts.]*)(-f)?");
    private static final Pattern DEVIATION = Pattern.compile("([0-9]{1,9})t([0-9]{1,2})(?:s([0-9]{1,9}))?");

    static Token parse(String text) {
        Matcher token = FORM.matcher(text);
        if (!token.matches()) {
            throw malformed();
        }
        Map<Integer, Choice> deviations = new TreeMap<>();
        String list = String.valueOf(token.group(3));
        for (String each : list.isEmpty() ? new String[0] : list.split("\\.", -1)) {
            Matcher deviation = DEVIATION.matcher(each);
            if (!deviation.matches()) {
                throw malformed();
            }
            deviations.put(number(deviation, 1, 10), new Choice(number(deviation, 2, 10), number(deviation, 3, 10)));
        }
        return new Token(number(token, 1, 16), number(token, 2, 16), deviations, token.group(4) != null);
    }

    private static int number(Matcher matcher, int group, int radix) {
        String digits = matcher.group(group);
        return digits == null ? 0 : Integer.parseUnsignedInt(digits, radix);
    }

    private static SettingsException malformed() {
        return new SettingsException("the replay token is malformed; copy all of it, from 'v1-' on");
    }

    static SettingsException forOtherCode() {
        return new SettingsException(
                "the replay token is for other code: the collector no longer makes the accesses that it"
                        + " made then; explore again without --replay");
    }

    @Override
    public @Nullable Choice choose(Schedule run) {
        long enabled = run.enabled();
        Choice choice = deviations.getOrDefault(run.steps(), new Choice(run.usual(enabled), 0));
        boolean possible = choice.thread() < Schedule.MAX_THREADS
                && (enabled >> choice.thread() & 1) != 0
                && run.allows(choice.thread(), choice.age());
        return possible ? choice : null;
    }

    @Override
    public String toString() {
        StringJoiner list = new StringJoiner(".");
        deviations.forEach((step, choice) ->
                list.add(step + "t" + choice.thread() + (choice.age() == 0 ? "" : "s" + choice.age())));
        return String.format("v1-%08x-%08x-%s%s", program, code, list, forgetsFailedAttempts ? "-f" : "");
    }
}
