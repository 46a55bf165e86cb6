package org.gcref.cli;

import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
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
        PrintWriter out = new PrintWriter(new OutputStreamWriter(System.out, StandardCharsets.UTF_8), true);
        PrintWriter err = new PrintWriter(new OutputStreamWriter(System.err, StandardCharsets.UTF_8), true);
        // A collector that hangs leaves its thread behind, so the JVM is told to end.
        System.exit(execute(out, err, args));
    }

    /** Runs one command line and returns its exit status. */
    static int execute(PrintWriter out, PrintWriter err, String... args) {
        CommandLine line = new CommandLine(new Main())
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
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
