package org.gcref.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.cli.base.Output;
import org.gcref.cli.base.Status;
import org.gcref.models.external.ExternalCollector;
import org.gcref.models.external.ExternalShrinker;
import org.gcref.models.harness.run.Finding;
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

    /** Runs a process's failure again, and says how often it repeats. */
    final void repeat(Output output, Output.Row row, ExternalCollector process, Finding finding) {
        output.progress("running the failure again");
        ExternalShrinker.Repeats repeats = ExternalShrinker.repeat(process, runner(), finding);
        row.put("failedAgain", repeats.failed()).put("runsAgain", repeats.runs());
        if (repeats.runs() > 0) {
            output.text("  run again, it failed " + repeats.failed() + " of " + repeats.runs() + " times"
                    + (repeats.failed() == repeats.runs()
                            ? ""
                            : ", so it needs luck, or what an earlier heap has left in the process"));
        }
    }

    @Override
    final List<String> arguments() {
        List<String> arguments = new ArrayList<>(super.arguments());
        Optional.ofNullable(exec).ifPresent(command -> arguments.addAll(List.of("--exec", command)));
        return arguments;
    }
}
