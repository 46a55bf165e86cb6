package org.gcref.cli;

import java.time.Duration;
import org.gcref.cli.base.BaseCommand;
import org.gcref.models.harness.shrink.Shrinker;
import picocli.CommandLine.Option;

/** The flag that bounds shrinking. */
final class ShrinkLimit {
    @Option(
            names = "--shrink-seconds",
            paramLabel = "N",
            description =
                    "How long a failure may be shrunk for; 0 leaves it as it was found. Default: ${DEFAULT-VALUE}.")
    private int seconds = Shrinker.DEFAULT_SECONDS;

    Duration value() {
        return Duration.ofSeconds(BaseCommand.inRange("--shrink-seconds", seconds, 0, 1_000_000));
    }
}
