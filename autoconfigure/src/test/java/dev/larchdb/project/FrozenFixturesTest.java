package dev.larchdb.project;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * The fixtures that the release wrote stand for its users' data. If one no longer opens, the code must change, and
 * never the fixture or its checksum. A new stored form gets a folder beside these.
 */
class FrozenFixturesTest {
    private static final Path ROOT = Path.of("..");
    private static final List<String> FROZEN =
            List.of("engine/src/test/resources/format", "autoconfigure/src/test/resources/format");

    @Test
    void theFixturesOfFormat1AreAsReleased() throws IOException, NoSuchAlgorithmException {
        List<String> sums = new ArrayList<>();
        for (String folder : FROZEN) {
            try (Stream<Path> files = Files.walk(ROOT.resolve(folder))) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    byte[] sum = MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(file));
                    sums.add(HexFormat.of().formatHex(sum) + "  "
                            + ROOT.relativize(file).toString().replace('\\', '/'));
                }
            }
        }

        assertThat(sums)
                .containsExactlyInAnyOrderElementsOf(Files.readAllLines(Path.of("src/test/resources/format-1.sha256")));
    }
}
