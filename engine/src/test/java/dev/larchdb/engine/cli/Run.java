package dev.larchdb.engine.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.json.internal.Json;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** What one run of the command line gave. */
public record Run(int code, String out, String err) {
    static Run larch(Object... arguments) {
        return withInput("", false, arguments);
    }

    static Run withInput(String input, boolean terminal, Object... arguments) {
        return run(input, terminal, Map.of(), arguments);
    }

    static Run withEnvironment(Map<String, String> environment, Object... arguments) {
        return run("", false, environment, arguments);
    }

    private static Run run(String input, boolean terminal, Map<String, String> environment, Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        CommandRunner runner =
                new CommandRunner(new ByteArrayInputStream(input.getBytes(UTF_8)), out, new PrintWriter(err), terminal);
        runner.context.environment = environment;
        int code = runner.run(Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
        return new Run(code, out.toString(), err.toString());
    }

    /** Returns every file and directory below one, with a hash of its bytes. */
    public static Map<String, Integer> contents(Path directory) throws IOException {
        Map<String, Integer> contents = new TreeMap<>();
        try (Stream<Path> files = Files.walk(directory)) {
            for (Path file : files.toList()) {
                contents.put(
                        directory.relativize(file).toString(),
                        Files.isDirectory(file) ? 0 : Arrays.hashCode(Files.readAllBytes(file)));
            }
        }
        return contents;
    }

    String ok() {
        assertThat(err).isEmpty();
        assertThat(code).as(out).isZero();
        return out;
    }

    List<String> lines() {
        return ok().lines().toList();
    }

    JsonNode json() {
        return Json.parse(ok());
    }

    /** Returns the error, which must be one line. */
    String failure(int expectedCode) {
        assertThat(err).hasLineCount(1).doesNotContain("Exception");
        assertThat(code).as(err).isEqualTo(expectedCode);
        return err;
    }
}
