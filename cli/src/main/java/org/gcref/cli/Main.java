package org.gcref.cli;

import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.gcref.cli.base.StandardOutput;
import org.gcref.cli.base.Status;
import org.gcref.cli.bench.BenchCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The entry point. */
@Command(
        name = "gcref",
        description = "Checks garbage collectors against a reference collector.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        subcommands = {
            CheckCommand.class,
            FuzzCommand.class,
            RunCommand.class,
            ExploreCommand.class,
            HeapCommand.class,
            FaultsCommand.class,
            AuditCommand.class,
            SelectCommand.class,
            BenchCommand.class,
            ListCommand.class,
            ExplainCommand.class,
            CommandLine.HelpCommand.class
        },
        footer = "%nExit status: 0 all holds, 1 a failure, 2 bad usage or input, 3 inconclusive.")
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        StandardOutput results = new StandardOutput();
        PrintWriter out = new PrintWriter(new OutputStreamWriter(results, StandardCharsets.UTF_8), true);
        PrintWriter err = new PrintWriter(new OutputStreamWriter(System.err, StandardCharsets.UTF_8), true);
        int status = Status.INCONCLUSIVE.code();
        try {
            endWithTheLauncher();
            status = execute(out, err, args);
        } catch (Error e) {
            err.println("gcref: stopped by " + e);
        } finally {
            Optional<String> loss = results.loss();
            loss.ifPresent(cause -> err.println("gcref: cannot write to standard output (" + cause + ")"));
            // A collector that hangs leaves its thread behind, so the JVM is told to end.
            System.exit(Status.processStatus(loss.isPresent() ? Status.BAD_INPUT.code() : status));
        }
    }

    /** The launcher passes signals on, but cannot do so when it is killed. */
    private static void endWithTheLauncher() {
        Optional.ofNullable(System.getProperty("gcref.launcher.pid"))
                .flatMap(pid ->
                        ProcessHandle.current().parent().filter(parent -> pid.equals(Long.toString(parent.pid()))))
                .ifPresent(launcher -> {
                    var unused = launcher.onExit().thenRun(() -> System.exit(Status.INCONCLUSIVE.code()));
                });
    }

    /** Runs one command line and returns its exit status. */
    static int execute(PrintWriter out, PrintWriter err, String... args) {
        CommandLine line = new CommandLine(new Main())
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setExecutionExceptionHandler((problem, command, parsed) -> {
                    err.println("gcref: stopped by an unexpected " + problem);
                    return Status.INCONCLUSIVE.code();
                })
                .setParameterExceptionHandler((problem, given) -> {
                    err.println("gcref: " + problem.getMessage());
                    CommandLine.UnmatchedArgumentException.printSuggestions(problem, err);
                    err.println(
                            "See '" + problem.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
                    return Status.BAD_INPUT.code();
                });
        if (args.length == 0) {
            line.usage(err);
            return Status.BAD_INPUT.code();
        }
        int status = line.execute(args);
        out.flush();
        err.flush();
        return status;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            Package cli = Main.class.getPackage();
            String version = cli == null ? null : cli.getImplementationVersion();
            return new String[] {"gcref " + (version == null ? "(unpackaged)" : version)};
        }
    }
}
