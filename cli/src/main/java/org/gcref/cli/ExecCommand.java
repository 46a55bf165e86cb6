package org.gcref.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.cli.base.Output;
import org.gcref.cli.base.Status;
import org.gcref.models.external.ExternalCollector;
import org.gcref.models.harness.run.Runner;
import picocli.CommandLine.Option;

/** A command that can also judge a collector in another process. */
abstract class ExecCommand extends TestingCommand {
    @Option(
            names = "--exec",
            paramLabel = "COMMAND",
            description = "A program that speaks the protocol of docs/protocol.md. No shell runs it.")
    private @Nullable String exec;

    abstract Status run(Output output, Optional<ExternalCollector> external);

    @Override
    protected final Status run(Output output) {
        String command = exec;
        if (command == null) {
            return run(output, Optional.empty());
        }
        try (ExternalCollector external = ExternalCollector.start(command, timeout())) {
            return run(output, Optional.of(external));
        }
    }

    /** The runner for a collector that may be in another process. */
    final Runner runner(Optional<ExternalCollector> process) {
        return process.isPresent() ? ExternalCollector.runner(runner()) : runner();
    }

    @Override
    final List<String> arguments() {
        List<String> arguments = new ArrayList<>(super.arguments());
        Optional.ofNullable(exec).ifPresent(command -> arguments.addAll(List.of("--exec", command)));
        return arguments;
    }
}
