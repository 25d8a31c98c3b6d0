package dev.larchdb.engine.git;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The git program at work in a directory, deaf to the settings of whoever runs the tests. */
record RealGit(Path directory) {
    String run(String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                "git",
                "-c",
                "user.name=Test",
                "-c",
                "user.email=test@example.com",
                "-c",
                "core.quotePath=false",
                "-c",
                "core.protectHFS=true",
                "-c",
                "core.protectNTFS=true"));
        command.addAll(List.of(arguments));
        try {
            ProcessBuilder builder =
                    new ProcessBuilder(command).directory(directory.toFile()).redirectErrorStream(true);
            builder.environment().keySet().removeIf(name -> name.startsWith("GIT_"));
            builder.environment()
                    .putAll(Map.of(
                            "GIT_CONFIG_NOSYSTEM",
                            "1",
                            "GIT_CONFIG_GLOBAL",
                            directory.resolve("none").toString()));
            Process git = builder.start();
            String output = new String(git.getInputStream().readAllBytes(), UTF_8);
            assertThat(git.waitFor()).as("%s: %s", command, output).isZero();
            return output;
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    List<String> files(String under) {
        return run("ls-tree", "-r", "--name-only", "HEAD", under).lines().toList();
    }

    /** Returns what the last commit did to each file, where a move counts twice. */
    List<String> changes() {
        return run("diff", "--no-renames", "--name-status", "HEAD~", "HEAD")
                .lines()
                .toList();
    }

    RealGit cloneTo(Path target) {
        run("clone", "-q", "--no-local", ".", target.toString());
        return new RealGit(target);
    }

    void commit() {
        run("add", "-A");
        run("commit", "-q", "-m", "Edit");
    }

    RealGit write(String path, String content) throws IOException {
        Files.createDirectories(directory.resolve(path).getParent());
        Files.writeString(directory.resolve(path), content);
        return this;
    }
}
