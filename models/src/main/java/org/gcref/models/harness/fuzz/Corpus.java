package org.gcref.models.harness.fuzz;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.gcref.models.harness.instrument.MethodProbes;
import org.gcref.models.harness.run.WholeFiles;
import org.gcref.models.program.BadInput;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.models.program.scenario.SourceText;
import org.gcref.spec.Collector;

/**
 * What earlier searches of one collector have kept.
 *
 * @param methods the fingerprints of the methods that they were made on
 */
public record Corpus(List<Named> inputs, Set<Integer> methods) {
    public static final Corpus EMPTY = new Corpus(List.of(), Set.of());

    private static final String SHIPPED = "META-INF/gcref/corpus/";

    /** Lists the files that the search has written, which are the only ones that it ever deletes, and the methods. */
    private static final String INDEX = "index.txt";

    private static final String HEADING = "# Written by gcref fuzz: its files, and the methods that it has searched.";
    private static final Pattern OWN_FILE = Pattern.compile("[0-9a-f]{8}\\.gc");
    private static final Pattern FINGERPRINT = Pattern.compile("[0-9a-f]{8}");
    private static final int FINGERPRINTS_ON_A_LINE = 12;

    /** An input, and the file that it is from. */
    public record Named(String name, Input input) {}

    /** The corpus that comes with a collector, in {@code META-INF/gcref/corpus/NAME}. */
    public static Corpus shippedWith(Collector collector) {
        Function<String, List<String>> reader = file -> {
            String name = SHIPPED + collector.name() + "/" + file;
            try (InputStream in = collector.getClass().getResourceAsStream("/" + name)) {
                if (in == null && !file.equals(INDEX)) {
                    throw new BadInput(
                            "gcref: " + name + " is missing; run gcref fuzz on its folder to mend the index");
                }
                return in == null
                        ? List.of()
                        : new String(in.readAllBytes(), StandardCharsets.UTF_8)
                                .lines()
                                .toList();
            } catch (IOException e) {
                throw new BadInput("gcref: " + name + " cannot be read: " + e.getMessage());
            }
        };
        List<String> index = reader.apply(INDEX);
        return read(index, listed(index, OWN_FILE), reader, "corpus/");
    }

    /** Every scenario in a folder, which need not exist. */
    public static Corpus in(Path folder) {
        if (!Files.exists(folder)) {
            return EMPTY;
        }
        try (Stream<Path> files = Files.list(folder)) {
            List<String> names = files.map(file -> String.valueOf(file.getFileName()))
                    .filter(name -> name.endsWith(".gc"))
                    .sorted()
                    .toList();
            return read(index(folder), names, name -> SourceText.read(folder.resolve(name)), folder + File.separator);
        } catch (IOException e) {
            throw BadInput.unreadable(folder, e);
        }
    }

    private static List<String> index(Path folder) {
        return Files.exists(folder.resolve(INDEX)) ? SourceText.read(folder.resolve(INDEX)) : List.of();
    }

    private static List<String> listed(List<String> index, Pattern kind) {
        return index.stream()
                .flatMap(line -> Scenario.words(line).stream())
                .filter(kind.asMatchPredicate())
                .toList();
    }

    private static Corpus read(
            List<String> index, List<String> files, Function<String, List<String>> reader, String prefix) {
        List<Named> inputs = new ArrayList<>();
        for (String file : files) {
            CorpusFile.parse(prefix + file, reader.apply(file))
                    .forEach(input -> inputs.add(new Named(prefix + file, input)));
        }
        Set<Integer> methods = new HashSet<>();
        listed(index, FINGERPRINT).forEach(word -> methods.add(Integer.parseUnsignedInt(word, 16)));
        return new Corpus(inputs, methods);
    }

    /** This and another together. */
    public Corpus and(Corpus other) {
        Set<Input> seen = new HashSet<>();
        return new Corpus(
                Stream.concat(inputs.stream(), other.inputs.stream())
                        .filter(each -> seen.add(each.input()))
                        .toList(),
                Stream.concat(methods.stream(), other.methods.stream()).collect(Collectors.toSet()));
    }

    /** Refuses a folder whose index is somebody else's file. */
    public static void requireOwn(Path folder) {
        if (Files.exists(folder.resolve(INDEX)) && !index(folder).contains(HEADING)) {
            throw new BadInput(
                    "gcref: " + folder.resolve(INDEX) + " was not written by gcref fuzz; name another folder");
        }
    }

    /**
     * Makes a folder hold these inputs in place of those that the search wrote there before, and returns how many files
     * that takes. Whenever it is stopped, nothing has been lost.
     */
    static int write(Path folder, List<Input> inputs, List<MethodProbes> methods) throws IOException {
        Map<Integer, String> siteNames = new HashMap<>();
        methods.forEach(method -> siteNames.putAll(method.sites()));
        Map<List<Object>, List<Input>> byProgram = new LinkedHashMap<>();
        inputs.forEach(input -> byProgram
                .computeIfAbsent(List.of(input.heapWords(), input.body()), absent -> new ArrayList<>())
                .add(input));
        Set<String> old = new HashSet<>(listed(index(folder), OWN_FILE));
        Set<String> names = new TreeSet<>();
        Files.createDirectories(folder);
        for (List<Input> group : byProgram.values()) {
            names.add(store(folder, CorpusFile.text(group, siteNames)));
        }
        List<String> index = new ArrayList<>(List.of(HEADING));
        index.addAll(names);
        List<String> fingerprints = methods.stream()
                .map(method -> String.format("%08x", method.fingerprint()))
                .distinct()
                .sorted()
                .toList();
        for (int from = 0; from < fingerprints.size(); from += FINGERPRINTS_ON_A_LINE) {
            index.add(String.join(
                    " ", fingerprints.subList(from, Math.min(fingerprints.size(), from + FINGERPRINTS_ON_A_LINE))));
        }
        replace(folder.resolve(INDEX), String.join("\n", index) + "\n");
        old.removeAll(names);
        for (String name : old) {
            Path file = folder.resolve(name);
            // One that the user has edited is theirs now.
            if (Files.exists(file) && name.equals(nameOf(Files.readAllBytes(file), 0))) {
                Files.delete(file);
            }
        }
        return names.size();
    }

    /** Writes a file that is named after its contents, unless it is there. */
    private static String store(Path folder, String text) throws IOException {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        for (int taken = 0; ; taken++) {
            Path file = folder.resolve(nameOf(bytes, taken));
            if (!Files.exists(file)) {
                replace(file, text);
            }
            if (Arrays.equals(Files.readAllBytes(file), bytes)) {
                return nameOf(bytes, taken);
            }
        }
    }

    private static String nameOf(byte[] contents, int taken) {
        CRC32 check = new CRC32();
        check.update(contents);
        return String.format("%08x.gc", (int) check.getValue() + taken);
    }

    private static void replace(Path file, String text) throws IOException {
        Path draft = file.resolveSibling(
                "." + file.getFileName() + "." + ProcessHandle.current().pid());
        Files.move(
                WholeFiles.write(draft, text.getBytes(StandardCharsets.UTF_8)), file, StandardCopyOption.ATOMIC_MOVE);
    }
}
