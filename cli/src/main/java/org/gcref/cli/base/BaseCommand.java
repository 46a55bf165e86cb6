package org.gcref.cli.base;

import java.io.PrintWriter;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.gcref.models.harness.run.Stopped;
import org.gcref.models.program.BadInput;
import org.gcref.spec.SettingsException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What every command shares: its output, and turning an error into one message and a status. */
public abstract class BaseCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Option(names = "--json", description = "Print one JSON object a line.")
    private boolean json;

    @Option(names = "--quiet", description = "Show no progress.")
    private boolean quiet;

    private final Interruption interruption = new Interruption();

    protected abstract Status run(Output output);

    @Override
    public final Integer call() {
        PrintWriter out = spec.commandLine().getOut();
        PrintWriter err = spec.commandLine().getErr();
        Progress.Style style = json || quiet
                ? Progress.Style.NONE
                : Boolean.getBoolean("gcref.stderr.terminal") ? Progress.Style.BAR : Progress.Style.LINES;
        Status status = Status.INCONCLUSIVE;
        try (Progress progress = new Progress(err, style, System::nanoTime)) {
            progress.start();
            Output output = new Output(out, err, json, progress);
            status = guarded(output, () -> perform(output));
            return status.code();
        } finally {
            interruption.end(status);
        }
    }

    /** Whether the user has asked the command to stop. */
    protected final BooleanSupplier interrupted() {
        return interruption.listen();
    }

    /** Runs the command, with whatever a subclass does around that. */
    protected Status perform(Output output) {
        return run(output);
    }

    /** Such as "gcref check". */
    protected final String title() {
        return spec.qualifiedName();
    }

    /** Does one piece of work, so that an error in it need not stop the next. */
    protected static Status guarded(Output output, Supplier<Status> work) {
        try {
            return work.get();
        } catch (BadInput e) {
            output.error(String.valueOf(e.getMessage()));
        } catch (Stopped e) {
            output.error("gcref: " + e.getMessage());
            return Status.INCONCLUSIVE;
        } catch (SettingsException e) {
            output.error("gcref: " + e.getMessage());
        } catch (OutOfMemoryError e) {
            output.error("gcref: the input is too large for this JVM, which may use "
                    + (Runtime.getRuntime().maxMemory() >> 20) + " MiB");
        } catch (RuntimeException e) {
            StackTraceElement[] frames = e.getStackTrace();
            output.error("gcref: stopped by an unexpected " + e + (frames.length == 0 ? "" : " in " + frames[0]));
            return Status.INCONCLUSIVE;
        }
        return Status.BAD_INPUT;
    }

    /** Refuses a flag's value unless it lies in a range. */
    public static int inRange(String flag, int value, int min, int max) {
        if (value < min || value > max) {
            throw new SettingsException(flag + " must be from " + min + " to " + max + ", not " + value);
        }
        return value;
    }
}
