package org.gcref.models.external.protocol;

import java.util.ArrayList;
import java.util.List;
import org.gcref.spec.SettingsException;

/** Splits a command into words as a shell would. Nothing is expanded, and no shell runs it. */
final class CommandLine {
    private CommandLine() {}

    static List<String> words(String command) {
        List<String> words = new ArrayList<>();
        StringBuilder word = new StringBuilder();
        boolean inWord = false;
        char quote = 0;
        for (int at = 0; at < command.length(); at++) {
            char next = command.charAt(at);
            boolean escapes = next == '\\'
                    && at + 1 < command.length()
                    && (quote == 0 || (quote == '"' && "\"\\$`".indexOf(command.charAt(at + 1)) >= 0));
            if (quote == 0 && Character.isWhitespace(next)) {
                if (inWord) {
                    words.add(word.toString());
                    word.setLength(0);
                }
                inWord = false;
                continue;
            }
            inWord = true;
            if (escapes) {
                word.append(command.charAt(++at));
            } else if (quote == 0 ? next == '"' || next == '\'' : next == quote) {
                quote = quote == 0 ? next : 0;
            } else {
                word.append(next);
            }
        }
        if (quote != 0) {
            throw new SettingsException("--exec has a " + quote + " that is never closed");
        }
        if (inWord) {
            words.add(word.toString());
        }
        if (words.isEmpty()) {
            throw new SettingsException("--exec needs a command");
        }
        return words;
    }
}
