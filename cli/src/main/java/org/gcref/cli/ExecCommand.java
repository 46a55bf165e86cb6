package org.gcref.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gcref.cli.base.Output;
import org.gcref.cli.base.Status;
import org.gcref.models.external.ExternalCollector;
import org.gcref.models.external.ExternalShrinker;
import org.gcref.models.harness.run.Finding;
import picocli.CommandLine.Mixin;

/** A command that can also judge a collector in another process. */
abstract class ExecCommand extends TestingCommand {
    @Mixin
    private ExecOption exec = new ExecOption();

    abstract Status run(Output output, Optional<ExternalCollector> external);

    @Override
    protected final Status run(Output output) {
        return exec.with(this::timeout, external -> run(output, external));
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
        arguments.addAll(exec.arguments());
        return arguments;
    }
}
