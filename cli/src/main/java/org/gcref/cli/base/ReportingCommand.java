package org.gcref.cli.base;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Optional;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.cli.report.Page;
import org.gcref.spec.SettingsException;
import picocli.CommandLine.Option;

/** A command that can also show its results on a page. */
public abstract class ReportingCommand extends BaseCommand {
    @Option(
            names = "--report",
            paramLabel = "DIR",
            description = "The folder for a page with pictures, and for the scenarios of failures.")
    private @Nullable Path report;

    protected final Optional<Path> reportFolder() {
        return Optional.ofNullable(report);
    }

    @Override
    protected Status perform(Output output) {
        Path folder = report;
        if (folder == null) {
            return run(output);
        }
        requireFolder("--report", folder, folder);
        Page page = new Page(title());
        output.drawOn(page);
        Status status = guarded(output, () -> run(output));
        try {
            if (!page.isEmpty()) {
                output.aside("report: " + page.writeTo(folder, "exit status " + status.code()));
            }
            return status;
        } catch (IOException e) {
            output.error("gcref: cannot write the report in " + folder + " (" + e.getMessage() + ")");
            return Status.BAD_INPUT;
        }
    }

    /** Checks, before work that may take minutes, that a flag's value leads to a folder that can be made and written. */
    protected static void requireFolder(String flag, Path value, Path folder) {
        Path existing = folder.toAbsolutePath();
        for (Path above = existing;
                above != null && !Files.exists(existing, LinkOption.NOFOLLOW_LINKS);
                above = above.getParent()) {
            existing = above;
        }
        if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
            throw new SettingsException(flag + " names " + value + ", "
                    + (existing.equals(value.toAbsolutePath()) ? "which" : "but " + existing)
                    + " is not a folder that can be written to");
        }
    }
}
