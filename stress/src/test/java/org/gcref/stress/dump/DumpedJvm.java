package org.gcref.stress.dump;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** A child JVM that dumps its own heap, with a ring of known objects that only a static field holds. */
final class DumpedJvm {
    /** Enough that no other object in the JVM has the same shape. */
    static final int PAYLOAD_BYTES = 12_345;

    private static Object[] ring;

    private DumpedJvm() {}

    static Path dump(Path file, int cells) throws IOException, InterruptedException {
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        DumpedJvm.class.getName(),
                        file.toString(),
                        Integer.toString(cells))
                .redirectErrorStream(true)
                .start();
        try {
            String output = new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            assertThat(child.waitFor()).as(output).isZero();
            return file;
        } finally {
            child.destroyForcibly();
        }
    }

    public static void main(String[] args) throws IOException {
        build(Integer.parseInt(args[1]));
        ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class).dumpHeap(args[0], true);
    }

    private static void build(int cells) {
        ring = new Object[] {new byte[PAYLOAD_BYTES], null};
        Object[] last = ring;
        for (int cell = 1; cell < cells; cell++) {
            ring = new Object[] {null, ring};
        }
        last[1] = ring;
    }
}
