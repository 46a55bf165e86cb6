package org.gcref.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Finds the commands in the manual. */
final class DocsCommands {
    /** A block with its language, or else a piece of code in a sentence that begins with a program and has arguments. */
    private static final Pattern CODE =
            Pattern.compile("(?s)```(\\w*)\n(.*?)```|`((?:\\w+=\\S+ )?(?:\\./gcref|mvn|make|javac|jcmd) [^`]*)`");

    private static final Pattern WORKFLOW_STEP = Pattern.compile("\\./gcref .*(\n +--.*)*");

    private DocsCommands() {}

    /** One line for a shell. It {@code fails} if its comment says that it is meant to. */
    record Command(String text, boolean fails) {
        static Command of(String line) {
            return new Command(line.replaceFirst(" +#.*", "").strip(), line.contains("# fails"));
        }

        @Override
        public String toString() {
            return text;
        }
    }

    /** Each shell block and each other command, once, in the order of their pages. */
    static List<List<Command>> scripts() throws IOException {
        Set<List<Command>> scripts = new LinkedHashSet<>();
        for (Path page : DocsLinksTest.pages()) {
            for (MatchResult code :
                    CODE.matcher(Files.readString(page)).results().toList()) {
                if (code.group(3) != null) {
                    scripts.add(List.of(Command.of(code.group(3))));
                } else if (code.group(1).equals("sh")) {
                    scripts.add(code.group(2).lines().map(Command::of).toList());
                } else if (code.group(1).equals("yaml")) {
                    WORKFLOW_STEP
                            .matcher(code.group(2))
                            .results()
                            .map(step -> step.group().replaceAll("\\$\\{\\{.*?}}", "1"))
                            .forEach(step -> scripts.add(List.of(Command.of(step.replaceAll("\\s+", " ")))));
                }
            }
        }
        return List.copyOf(scripts);
    }
}
