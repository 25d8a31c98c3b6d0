package dev.larchdb.engine.internal.replica;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.larchdb.engine.internal.state.EngineLog;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;

/**
 * The file in a database's directory that names its replica, its claim there, and the base whose pages it has.
 *
 * <p>Page ids recur in a restored backup, and a pruned log cannot be compared, so only this shows that the replica's pages
 * and commits are this directory's. A name is added before it reaches the replica. One that is lacking costs a full copy or
 * a refusal, and never a wrong result.
 */
final class Receipt {
    static final String NAME = "larch.replica";
    static final String DRAFT = NAME + ".new";
    private static final String COMMIT = "commit ";

    private final Path directory;
    private final String url;
    private volatile List<String> lines;

    Receipt(Path directory, String url) {
        this.directory = directory;
        this.url = url;
        try (InputStream in = new FileInputStream(directory.resolve(NAME).toFile())) {
            lines = new String(in.readNBytes(1 << 16), UTF_8).lines().toList();
        } catch (IOException e) {
            lines = List.of();
        }
    }

    /** Tells whether the directory has written to this replica before. */
    boolean isForThisReplica() {
        return has(url);
    }

    boolean has(String name) {
        return lines.contains(name);
    }

    /**
     * Returns the last commit that the directory had while it held its claim. A snapshot of the disk has the same claim, but
     * not the commits that were shipped after it was taken.
     */
    long commit() {
        return lines.stream()
                .filter(line -> line.matches(COMMIT + "[0-9]{1,18}"))
                .mapToLong(line -> Long.parseLong(line.substring(COMMIT.length())))
                .findFirst()
                .orElse(0);
    }

    /** Notes a commit that is about to be shipped. */
    synchronized void reach(long commit) {
        if (commit > commit()) {
            write(
                    List.of(),
                    lines.stream().filter(line -> !line.startsWith(COMMIT)).toList(),
                    commit);
        }
    }

    /** Replaces the names by some new ones, and by those of the old ones that it has. */
    synchronized void write(List<String> added, List<String> kept) {
        write(added, kept, commit());
    }

    synchronized void write(List<String> added, List<String> kept, long commit) {
        lines = Stream.of(Stream.of(url), added.stream(), kept.stream().filter(this::has), Stream.of(COMMIT + commit))
                .flatMap(names -> names)
                .distinct()
                .toList();
        Path draft = directory.resolve(DRAFT);
        try {
            try (FileOutputStream out = new FileOutputStream(draft.toFile())) {
                out.write((String.join("\n", lines) + "\n").getBytes(UTF_8));
                out.getFD().sync();
            }
            Files.move(draft, directory.resolve(NAME), StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            EngineLog.LOG.log(
                    Level.WARNING,
                    "Could not write " + draft + ", so the next start may send all pages to the replica again: " + e);
        }
    }
}
