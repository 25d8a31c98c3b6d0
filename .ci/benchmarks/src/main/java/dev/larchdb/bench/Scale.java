package dev.larchdb.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.springframework.util.FileSystemUtils;

/** How large a run is, where its files lie, and what its stores have answered. The forks of one run share these. */
public final class Scale {
    static final String TINY_PROPERTY = "bench.tiny";
    static final String WORK_PROPERTY = "bench.work";

    private Scale() {}

    public static boolean tiny() {
        return Boolean.getBoolean(TINY_PROPERTY);
    }

    /** Returns a size of data, or in a tiny run a hundredth of it. */
    public static int of(int size) {
        return tiny() ? size / 100 : size;
    }

    public static Path newDirectory() {
        try {
            return Files.createTempDirectory(work(), "store");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns a new copy of a directory that is filled once in a run. */
    public static Path copyOf(String name, Consumer<Path> filler) {
        try {
            Path original = work().resolve(name);
            if (!Files.exists(original)) {
                filler.accept(Files.createDirectories(original));
            }
            Path copy = newDirectory();
            FileSystemUtils.copyRecursively(original, copy);
            return copy;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static void delete(Path directory) {
        FileSystemUtils.deleteRecursively(directory.toFile());
    }

    /** Fails unless every store that is asked this question in the run gives the same answer. */
    public static void agree(String question, String store, Object answer) {
        String first = once(question, () -> answer);
        if (!first.equals(answer.toString())) {
            throw new IllegalStateException(store + " answers " + question + " with " + answer + ", not " + first);
        }
    }

    /** Returns the text of the first answer that any fork of the run has given to a question. */
    public static String once(String question, Supplier<Object> answer) {
        try {
            Path file = work().resolve(question + ".answer");
            if (!Files.exists(file)) {
                Files.writeString(file, answer.get().toString());
            }
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Fails unless an answer is the one that the data must give. */
    public static void expect(String question, long answer, long expected) {
        if (answer != expected) {
            throw new IllegalStateException("The answer to " + question + " is " + answer + ", not " + expected);
        }
    }

    static Path work() {
        return Path.of(System.getProperty(WORK_PROPERTY));
    }
}
