package org.gcref.stress.dump;

import com.sun.management.HotSpotDiagnosticMXBean;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.io.Writer;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.ToolProvider;
import org.gcref.models.mutation.patch.Sources;
import org.gcref.models.program.BadInput;

/** A real heap for when the user has none at hand: this JVM's, while the Java compiler holds the collectors' sources. */
public final class CompilerDump {
    private CompilerDump() {}

    /** Writes a dump of the live objects to a new file, whose name must end in {@code .hprof}. */
    public static Path write(Path file) throws IOException {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        HotSpotDiagnosticMXBean diagnostics = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
        if (compiler == null || diagnostics == null) {
            throw new BadInput("gcref: this JVM cannot make a heap dump of its compiler; name a dump with --dump");
        }
        List<JavaFileObject> sources = new ArrayList<>();
        Sources.all().forEach((path, text) -> sources.add(Sources.asFile(path, text)));
        JavacTask task = (JavacTask)
                compiler.getTask(Writer.nullWriter(), null, problem -> {}, List.of("-proc:none"), null, sources);
        Iterable<? extends CompilationUnitTree> trees = task.parse();
        task.analyze();
        try {
            diagnostics.dumpHeap(file.toString(), true);
        } finally {
            Reference.reachabilityFence(trees);
            Reference.reachabilityFence(task);
        }
        return file;
    }
}
