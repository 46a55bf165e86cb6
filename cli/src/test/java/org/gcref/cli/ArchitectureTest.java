package org.gcref.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaField;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gcref.concurrent.util.ImmutableList;
import org.gcref.spec.Addresses;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Monitor;
import org.gcref.spec.machine.ThreadOwned;
import org.gcref.spec.qual.Internal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the module table of docs/architecture.md, and keeps all shared state behind the seam. */
class ArchitectureTest {
    private static final Path ROOT = Path.of(System.getProperty("gcref.root"));
    private static final JavaClasses SOURCE = new ClassFileImporter()
            .withImportOption(location -> !location.contains("/test-classes/") && !location.contains("/jmh_generated/"))
            .importPackages("org.gcref");
    private static final JavaClasses COLLECTORS = SOURCE.that(resideInAPackage("org.gcref.concurrent.."));

    @ParameterizedTest
    @CsvSource({
        "spec, spec",
        "reference, spec reference",
        "concurrent, spec concurrent",
        "models, spec reference models"
    })
    void aModuleUsesOnlyWhatTheTableAllows(String module, String allowed) {
        String[] packages = Stream.concat(
                        Stream.of(allowed.split(" ", -1)).map(name -> "org.gcref." + name + ".."),
                        Stream.of(
                                "java..",
                                "javax.tools..",
                                "javax.lang.model..",
                                "org.junit.jupiter.api..",
                                "net.jqwik.api..",
                                "org.objectweb.asm..",
                                "com.sun.source..",
                                "org.checkerframework..qual.."))
                .toArray(String[]::new);
        classes()
                .that()
                .resideInAPackage("org.gcref." + module + "..")
                .should()
                .onlyDependOnClassesThat(resideInAnyPackage(packages))
                .check(SOURCE);
    }

    /** At each depth a package stands for all below it. Only the two public packages of the spec may need each other. */
    @ParameterizedTest
    @ValueSource(ints = {3, 4, 5, 6, Integer.MAX_VALUE})
    void noPackagesFormACycle(int depth) {
        SlicesRuleDefinition.slices()
                .assignedFrom(new SliceAssignment() {
                    @Override
                    public SliceIdentifier getIdentifierOf(JavaClass type) {
                        String name = type.getPackageName().replace("spec.machine", "spec");
                        return name.startsWith("org.gcref")
                                ? SliceIdentifier.of(Stream.of(name.split("\\.", -1))
                                        .limit(depth)
                                        .toList())
                                : SliceIdentifier.ignore();
                    }

                    @Override
                    public String getDescription() {
                        return "packages to depth " + depth;
                    }
                })
                .should()
                .beFreeOfCycles()
                .check(SOURCE);
    }

    @Test
    void noCollectorIsUsedByAnotherOrByASharedPart() {
        String collectors = "org.gcref.concurrent.collectors.";
        SlicesRuleDefinition.slices()
                .matching(collectors + "(*)..")
                .should()
                .notDependOnEachOther()
                .check(SOURCE);
        noClasses()
                .that()
                .resideOutsideOfPackage(collectors + ".")
                .should()
                .dependOnClassesThat()
                .resideInAPackage(collectors + ".")
                .check(COLLECTORS);
    }

    /** Each of these says why. Everything else loads a pointer through a typed accessor. */
    @Test
    void fewClassesCastANumberToAnAddress() {
        assertThat(SOURCE.get(Addresses.class).getMethod("of", long.class).getAccessesToSelf().stream()
                        .map(access -> access.getOriginOwner().getSimpleName())
                        .distinct())
                .containsExactlyInAnyOrder(
                        "Addresses",
                        "Header",
                        "Words",
                        "Word",
                        "HeapMemory",
                        "RawHeap",
                        "MarkStackEntry",
                        "PointerReversalMarker",
                        "PointerThreader",
                        "Scavenger",
                        "Replicator",
                        "GraphWalk");
    }

    @Test
    void theCommandLineNamesNoCollector() {
        noClasses()
                .that()
                .resideInAPackage("org.gcref.cli..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.gcref.concurrent..", "org.gcref.reference..")
                .check(SOURCE);
    }

    @Test
    void collectorsSynchroniseOnlyThroughTheMachine() throws IOException {
        noClasses()
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        "java\\.util\\.concurrent\\..*|java\\.lang\\.Thread.*|java\\.lang\\.invoke\\.VarHandle"
                                + "|.*\\.HardwareMachine")
                .check(COLLECTORS);
        // A synchronized block leaves no trace in what ArchUnit reads, so the keywords are looked for in the source.
        try (Stream<Path> files = Files.walk(ROOT.resolve("concurrent/src/main/java"))) {
            List<Path> sources = files.filter(Files::isRegularFile).toList();
            assertThat(sources)
                    .isNotEmpty()
                    .allSatisfy(file -> assertThat(Files.readString(file).replaceAll("(?s)/\\*.*?\\*/|//[^\n]*", ""))
                            .as("%s", file)
                            .doesNotContainPattern("\\b(synchronized|volatile)\\b"));
        }
    }

    @Test
    void mutableStateOutsideTheMachineIsThreadOwned() {
        List<JavaField> mutable = COLLECTORS.stream()
                .flatMap(owner -> owner.getFields().stream())
                .filter(field -> !field.getOwner().isEquivalentTo(ImmutableList.class))
                // No thread of the collector reads what a monitor remembers.
                .filter(field -> !field.getOwner().isAssignableTo(Monitor.class))
                .filter(field -> !field.getModifiers().contains(JavaModifier.SYNTHETIC) && isMutable(field))
                .toList();
        assertThat(mutable).isNotEmpty().allSatisfy(field -> {
            assertThat(field.getModifiers()).as("%s", field).doesNotContain(JavaModifier.STATIC);
            assertThat(field.getOwner().isAnnotatedWith(ThreadOwned.class))
                    .as("%s", field)
                    .isTrue();
            assertThat(claimsOwnership(field.getOwner()))
                    .as("%s calls Machine.own", field.getOwner())
                    .isTrue();
        });
        fields().that().areStatic().should().beFinal().check(COLLECTORS);
    }

    private static boolean isMutable(JavaField field) {
        JavaClass type = field.getRawType();
        return !field.getModifiers().contains(JavaModifier.FINAL)
                || type.isArray()
                || type.isAssignableTo(Iterable.class)
                || type.isAssignableTo(Map.class)
                || type.isAssignableTo(BitSet.class);
    }

    private static boolean claimsOwnership(JavaClass owner) {
        return owner.getClassHierarchy().stream()
                .flatMap(type -> type.getMethodCallsFromSelf().stream())
                .anyMatch(call -> call.getTargetOwner().isEquivalentTo(Machine.class)
                        && call.getName().equals("own"));
    }

    @Test
    void everyPackageOutsideTheSpecAndTheKitIsMarkedInternal() {
        assertThat(SOURCE.stream().map(JavaClass::getPackage).distinct())
                .filteredOn(each -> !each.getName().matches("org.gcref.(spec.*|models.kit)"))
                .isNotEmpty()
                .allMatch(each -> each.isAnnotatedWith(Internal.class));
    }
}
