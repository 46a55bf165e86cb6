package org.gcref.stress.races;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.infra.Status;
import org.openjdk.jcstress.infra.collectors.DiskReadCollector;
import org.openjdk.jcstress.infra.collectors.InProcessCollector;
import org.openjdk.jcstress.infra.collectors.TestResult;

/** Runs JCStress in a child JVM and reads its results. Its exit status says too little: it is 0 when nothing ran. */
record JCStressRun(List<TestResult> results, String output) {
    /** One JVM for each test, with the usual tiers of compilers. Huge pages and the serial collector make it start sooner. */
    static List<String> oneMode(int milliseconds) {
        return List.of(
                "-time",
                Integer.toString(milliseconds),
                "-sc",
                "false",
                "-jvmArgs",
                "-XX:+IgnoreUnrecognizedVMOptions -XX:+UseTransparentHugePages -XX:+UseSerialGC");
    }

    /** Each actor in the interpreter, C1 and C2, in every combination, and with C2's randomisers. */
    static List<String> everyMode(int milliseconds) {
        return List.of("-time", Integer.toString(milliseconds), "-sc", "true");
    }

    /** Runs in a folder, whose classes take the place of the real ones. */
    static JCStressRun of(Path folder, List<Class<?>> tests, List<String> options)
            throws IOException, InterruptedException, ClassNotFoundException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                folder + File.pathSeparator + System.getProperty("java.class.path"),
                "org.openjdk.jcstress.Main"));
        command.addAll(List.of("-f 1 -fsm 1 -iters 1 -hs 256 -pth false -af NONE".split(" ", -1)));
        command.addAll(options);
        command.addAll(List.of(
                "-t",
                tests.stream()
                        .map(test -> Pattern.quote(test.getCanonicalName()) + "$")
                        .collect(Collectors.joining("|"))));
        Path log = folder.resolve("output.txt");
        Process child = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            child.waitFor();
        } finally {
            child.descendants().forEach(ProcessHandle::destroyForcibly);
            child.destroyForcibly();
        }
        InProcessCollector collected = new InProcessCollector();
        for (File file : folder.toFile().listFiles((parent, name) -> name.endsWith(".bin.gz"))) {
            DiskReadCollector reader = new DiskReadCollector(file.toString(), collected);
            reader.dump();
            reader.close();
        }
        return new JCStressRun(List.copyOf(collected.getTestResults()), Files.readString(log));
    }

    private Stream<TestResult> resultsOf(Class<?> test) {
        return results.stream().filter(result -> result.getName().equals(test.getCanonicalName()));
    }

    /** Whether a test ran to its end, with no error or time-out, and took samples. */
    boolean completed(Class<?> test) {
        return resultsOf(test).anyMatch(result -> result.getTotalCount() > 0)
                && resultsOf(test).allMatch(result -> result.status() == Status.NORMAL);
    }

    /** The forbidden outcomes that a test showed. */
    List<String> forbidden(Class<?> test) {
        return resultsOf(test)
                .flatMap(result -> result.grading().gradingResults.values().stream())
                .filter(outcome -> outcome.count > 0 && outcome.expect != Expect.ACCEPTABLE)
                .map(outcome -> "(" + outcome.id + ") " + outcome.count + " times: " + outcome.description)
                .toList();
    }
}
