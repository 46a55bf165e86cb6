package org.gcref.spec;

/** A heap cannot be made as asked. The message names the cause, in words for the user. */
public final class SettingsException extends RuntimeException {
    public SettingsException(String message) {
        super(message);
    }
}
