package org.gcref.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;

/** A headless browser, for files of our own. */
final class Chromium {
    private Chromium() {}

    /** What a browser made of a page. */
    record View(Document dom, BufferedImage picture) {
        long pixelsOf(int rgb) {
            return IntStream.of(
                            picture.getRGB(0, 0, picture.getWidth(), picture.getHeight(), null, 0, picture.getWidth()))
                    .filter(pixel -> (pixel & 0xFFFFFF) == rgb)
                    .count();
        }
    }

    static Optional<Path> find() {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                .flatMap(folder -> Stream.of("chromium", "chromium-browser").map(name -> Path.of(folder, name)))
                .filter(Files::isExecutable)
                .findFirst();
    }

    static View open(Path page, Path scratch) throws IOException, InterruptedException {
        Path picture = scratch.resolve("picture.png");
        Path dom = scratch.resolve("dom.html");
        List<String> command = new ArrayList<>(List.of(
                find().orElseThrow().toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + scratch.resolve("profile"),
                "--window-size=1200,2000",
                "--screenshot=" + picture,
                "--dump-dom",
                page.toUri().toString()));
        if ("root".equals(System.getProperty("user.name"))) {
            // It does not start as root otherwise.
            command.add(1, "--no-sandbox");
        }
        Process browser = new ProcessBuilder(command)
                .redirectOutput(dom.toFile())
                .redirectError(scratch.resolve("log.txt").toFile())
                .start();
        try {
            assertThat(browser.waitFor())
                    .as(Files.readString(scratch.resolve("log.txt")))
                    .isZero();
        } finally {
            browser.destroyForcibly();
        }
        return new View(Jsoup.parse(dom), ImageIO.read(picture.toFile()));
    }
}
