package org.gcref.models.mutation.patch;

import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import org.gcref.models.program.BadInput;

/** The source files of the built-in collectors, which travel in their jars. Paths start below {@code org/gcref}. */
public final class Sources {
    private static final String FOLDER = "META-INF/gcref/sources/org/gcref";

    private Sources() {}

    /** Every file's text, by path. */
    public static Map<String, String> all() {
        Map<String, String> files = new TreeMap<>();
        try {
            for (URL folder : Collections.list(PatchedBuild.parent().getResources(FOLDER))) {
                if (folder.openConnection() instanceof JarURLConnection entry) {
                    try (FileSystem jar = FileSystems.newFileSystem(
                            Path.of(entry.getJarFileURL().toURI()))) {
                        read(jar.getPath(FOLDER), files);
                    }
                } else {
                    read(Path.of(folder.toURI()), files);
                }
            }
        } catch (IOException | URISyntaxException e) {
            throw new BadInput("gcref: the sources of the collectors cannot be read: " + e.getMessage());
        }
        return files;
    }

    private static void read(Path folder, Map<String, String> files) throws IOException {
        try (Stream<Path> paths = Files.walk(folder)) {
            for (Path file : paths.filter(Files::isRegularFile).toList()) {
                files.put(folder.relativize(file).toString().replace('\\', '/'), Files.readString(file));
            }
        }
    }

    /** A text as the compiler wants it. */
    public static JavaFileObject asFile(String path, String text) {
        return new SimpleJavaFileObject(Path.of("/", path).toUri(), JavaFileObject.Kind.SOURCE) {
            @Override
            public CharSequence getCharContent(boolean ignoreErrors) {
                return text;
            }
        };
    }
}
