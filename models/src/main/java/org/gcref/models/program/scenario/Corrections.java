package org.gcref.models.program.scenario;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Guesses what a line that does not parse was meant to be, from the habits of C, Java and Python, and from typing errors. */
final class Corrections {
    private static final String POINTER = "[\\p{L}_][\\w.$-]*";
    private static final String NUMBER = "[-+]?[0-9]+";
    private static final Pattern COMMENT = Pattern.compile(
            "(?:^|(?<=\\s)|(?<=;)|(?=//|/\\*))(?://+|/\\*+|--\\s|^[;%*]|^\"\"\"|^''')(.*?)(?:\\*/|\"\"\"|''')?\\s*$");

    private static final List<String> VERBS = List.of(
            "heap",
            "update",
            "drop",
            "collect",
            "expect",
            "allow",
            "compare",
            "await",
            "spark",
            "finalise",
            "free",
            "copy",
            "unpin",
            "noise",
            "repeat",
            "unroll",
            "thread",
            "end");
    private static final List<String> OTHER_WORDS = List.of(
            "mutable",
            "immutable",
            "thunk",
            "weak",
            "pinned",
            "deref",
            "take",
            "lookup",
            "stable",
            "minor",
            "live",
            "spark",
            "finalised",
            "out-of-memory",
            "step",
            "phantom",
            "ambiguous",
            "cleared");

    private static final List<Rewrite> HABITS = List.of(
            new Rewrite("(?<=\\w) ?\\[ ?([0-9]+) ?\\]|(?<=\\]) ?\\[([0-9]+)\\]", ".$1$2"),
            new Rewrite("\\.(?:fields?|ptrs?|pointers?)\\.", "."),
            new Rewrite("\\.data\\.", ":"),
            new Rewrite("->(?=[0-9])", "."),
            new Rewrite("(?<=\\w)(?:->|\\.)(?!(?:gc|collect)\\b)[a-z_]\\w*", ".0"),
            new Rewrite(" ?(?::=|<-) ?", " = "),
            new Rewrite(
                    "^(?!(?:expect|assert|update|allow|await|if|while)\\b)(?:[\\w<>\\[\\]]+[ *]+){1,3}(" + POINTER
                            + " =) ",
                    "$1 "),
            new Rewrite("(?<![\\w.])(?:none|nil|nullptr)\\b(?! =)", "null"),
            new Rewrite(" ?(?:!==|<>) ?| is not ", " != "),
            new Rewrite(" ?=== ?| is ", " == "),
            new Rewrite("^(?:assert|check|require|verify)\\b", "expect"),
            new Rewrite("^(expect \\S+) = ", "$1 == "),
            new Rewrite("^expect (?:! ?|not )(" + POINTER + ")$", "expect $1 == null"),
            new Rewrite("^expect (?!live$)(" + POINTER + ")$", "expect $1 != null"),
            new Rewrite("^(expect live [0-9]+) objects?$", "$1"),
            new Rewrite("^expect (?:oom|out of memory|outofmemory|out_of_memory)\\b", "expect out-of-memory"),
            new Rewrite("^(?:del|delete|free|release|kill)((?: " + POINTER + ")+)$", "drop$1"),
            new Rewrite("^drop (\\S+\\.[0-9]+)$", "$1 = null"),
            new Rewrite(
                    "^(?:(?:system|gc|runtime)\\.)?(?:gc|collect|gc_collect|gc_gcollect)$|^(?:full|major)[ _]?(?:gc|collect)$|^gc (?:full|major)$",
                    "collect"),
            new Rewrite(
                    "^(?:collect|gc)[ _](?:minor|young|nursery)$|^(?:minor|young)[ _]?(?:gc|collect)?$",
                    "collect minor"),
            new Rewrite(
                    "^for \\w+ in range\\b\\D*?(?:0\\D+)?([0-9]+)\\D*$|^for\\b.*= ?0\\b.*< ?([0-9]+).*$|^(?:loop|for|times|do) ([0-9]+).*$",
                    "repeat $1$2$3"),
            new Rewrite("^(?:gc[ _])?(?:step|increment)$", "collect step"),
            new Rewrite("^cas ", "seen = cas "),
            new Rewrite("^(?:done|od|endfor|end for|next)$", "end"),
            new Rewrite("^(?:thread \\S+|spawn|fork|go)$", "thread"),
            new Rewrite("^(heap [0-9]+) ?words$", "$1"),
            new Rewrite("^(update \\S+) (?:=|->|to|with) ", "$1 "),
            new Rewrite("= (?:new |alloc |malloc |allocate )(?:[a-z]+ )?([0-9]+ [0-9]+)$", "= mutable $1"),
            new Rewrite("= (?:new )?(?:object|array|node)(?:\\.| )([0-9]+)$", "= mutable $1 0"),
            new Rewrite("= (?:alloc|malloc|allocate) ([0-9]+)$", "= mutable 0 $1"),
            new Rewrite("= (?:new \\w+|mutable|\\{ ?\\}|\\[ ?\\])$", "= mutable 0 0"),
            new Rewrite("= (mutable|pinned) ([0-9]+)$", "= $1 $2 0"),
            new Rewrite("= \\[(.+)\\]$", "= immutable $1"),
            new Rewrite(
                    "(= (?:immutable|thunk)(?: " + POINTER + ")*)[ :](" + NUMBER + "(?: " + NUMBER + ")*)$", "$1 : $2"),
            new Rewrite("\\.([0-9]+) (=|==|!=) (" + NUMBER + "|\\S+:[0-9]+)$", ":$1 $2 $3"),
            new Rewrite(":([0-9]+) (=|==|!=) (" + POINTER + ")$", ".$1 $2 $3"),
            new Rewrite("^(" + POINTER + ") = (" + NUMBER + ")$", "$1 = immutable : $2"));

    private static final Pattern SCALED = Pattern.compile("(?i)\\b([0-9]{1,6}) ?([km])(?:i?b)?$");

    private Corrections() {}

    /** The hint for a line that is wrong, if a guess at it parses. */
    static Optional<String> hint(String line, Predicate<String> parses) {
        if (line.length() > Rewrite.LONGEST_LINE) {
            return Optional.empty();
        }
        Matcher comment = COMMENT.matcher(line.strip());
        boolean commented = line.indexOf('#') < 0 && comment.find();
        String code = Rewrite.tidy(commented ? line.strip().substring(0, comment.start()) : line);
        List<String> statements = new ArrayList<>();
        for (String statement : code.startsWith("for") ? new String[] {code} : code.split(";", -1)) {
            if (!statement.isBlank()) {
                Optional<String> guess =
                        guesses(statement.strip()).filter(parses).findFirst();
                if (guess.isEmpty()) {
                    return Optional.empty();
                }
                statements.add(guess.get());
            }
        }
        String written = (String.join("' and then '", statements)
                        + (commented ? "  # " + String.valueOf(comment.group(1)).strip() : ""))
                .strip();
        return written.isEmpty() || written.equals(Rewrite.tidy(line))
                ? Optional.empty()
                : Optional.of("write '" + Line.printable(written) + "'"
                        + (statements.size() > 1 ? ", each on its own line" : ""));
    }

    private static Stream<String> guesses(String statement) {
        String standard = Spellings.standard(statement);
        String habits =
                Spellings.standard(Rewrite.applyAll(HABITS, Spellings.standard(Rewrite.applyAll(HABITS, standard))));
        String scaled = SCALED.matcher(habits)
                .replaceAll(size -> Long.toString(Long.parseLong(String.valueOf(size.group(1)))
                        << ("k".equalsIgnoreCase(size.group(2)) ? 10 : 20)));
        return Stream.of(
                standard,
                habits,
                scaled,
                respelt(standard),
                respelt(habits),
                standard.replace(",", ""),
                standard.replace(',', ' '));
    }

    /** With a word that is nearly a keyword replaced by it. */
    private static String respelt(String statement) {
        List<String> words = new ArrayList<>(SourceText.words(statement));
        boolean assigns = words.contains("=");
        for (int index = 0; index < words.size(); index++) {
            String word = words.get(index).toLowerCase(Locale.ROOT);
            List<String> known = index == 0 && !assigns ? VERBS : index == 0 ? List.of() : OTHER_WORDS;
            Optional<String> meant = known.stream()
                    .filter(keyword -> isOneSlipFrom(word, keyword))
                    .findFirst();
            if (meant.isPresent() && !known.contains(word)) {
                words.set(index, meant.get());
                break;
            }
        }
        return String.join(" ", words);
    }

    /** Whether a letter is missing, extra or wrong, or two have changed places. */
    private static boolean isOneSlipFrom(String word, String keyword) {
        int start = 0;
        while (start < Math.min(word.length(), keyword.length()) && word.charAt(start) == keyword.charAt(start)) {
            start++;
        }
        int end = 0;
        while (end < Math.min(word.length(), keyword.length()) - start
                && word.charAt(word.length() - 1 - end) == keyword.charAt(keyword.length() - 1 - end)) {
            end++;
        }
        String typed = word.substring(start, word.length() - end);
        String meant = keyword.substring(start, keyword.length() - end);
        return word.length() > 2
                && (Math.max(typed.length(), meant.length()) == 1
                        || (typed.length() == 2
                                && new StringBuilder(typed).reverse().toString().equals(meant)));
    }
}
