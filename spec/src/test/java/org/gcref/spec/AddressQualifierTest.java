package org.gcref.spec;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.checkerframework.checker.nullness.NullnessChecker;
import org.checkerframework.common.subtyping.SubtypingChecker;
import org.gcref.spec.qual.Address;
import org.gcref.spec.qual.AnyValue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compiles small methods under the checkers that the build uses. */
class AddressQualifierTest {
    @TempDir
    Path folder;

    @Test
    void anAddressCompiles() throws IOException {
        assertThat(errors("Header.dataAddress(Addresses.plus(object, Header.size(header)), 0);"))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"Header.size(header)", "object + Header.size(header)", "16"})
    void aSizeDoesNotCompileAsAnAddress(String expression) throws IOException {
        assertThat(errors("Header.dataAddress(" + expression + ", 0);"))
                .singleElement()
                .asString()
                .contains("incompatible argument", "required: @Address int");
    }

    @Test
    void nullDoesNotCompileAsAKind() throws IOException {
        assertThat(errors("Header.is(header, null);"))
                .singleElement()
                .asString()
                .contains("@NonNull Kind");
    }

    private List<String> errors(String statement) throws IOException {
        Path source = Files.writeString(folder.resolve("Use.java"), """
                import org.gcref.spec.*;
                class Use { void use(@org.gcref.spec.qual.Address int object, long header) { %s } }
                """.formatted(statement));
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
        try (StandardJavaFileManager files = compiler.getStandardFileManager(null, null, null)) {
            List<String> options = List.of(
                    "-d", folder.toString(), "-Aquals=" + Address.class.getName() + "," + AnyValue.class.getName());
            JavaCompiler.CompilationTask task =
                    compiler.getTask(null, files, diagnostics, options, null, files.getJavaFileObjects(source));
            task.setProcessors(List.of(new NullnessChecker(), new SubtypingChecker()));
            task.call();
        }
        return diagnostics.getDiagnostics().stream()
                .filter(diagnostic -> diagnostic.getKind() == Diagnostic.Kind.ERROR)
                .map(diagnostic -> diagnostic.getMessage(Locale.ROOT))
                .toList();
    }
}
