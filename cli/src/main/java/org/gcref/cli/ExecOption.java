package org.gcref.cli;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.cli.base.Status;
import org.gcref.models.external.ExternalCollector;
import picocli.CommandLine.Option;

/** The flag that names a collector in another process. */
final class ExecOption {
    @Option(
            names = "--exec",
            paramLabel = "COMMAND",
            description = "A program that speaks the protocol of docs/protocol.md. No shell runs it.")
    private @Nullable String command;

    /** Does some work with the process, if one is named, and ends the process afterwards. */
    Status with(Supplier<Duration> patience, Function<Optional<ExternalCollector>, Status> work) {
        String named = command;
        if (named == null) {
            return work.apply(Optional.empty());
        }
        try (ExternalCollector external = ExternalCollector.start(named, patience.get())) {
            return work.apply(Optional.of(external));
        }
    }

    /** The arguments that a command needs to start it again. */
    List<String> arguments() {
        String named = command;
        return named == null ? List.of() : List.of("--exec", named);
    }
}
