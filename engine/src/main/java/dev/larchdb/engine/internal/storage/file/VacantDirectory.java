package dev.larchdb.engine.internal.storage.file;

import dev.larchdb.engine.error.StorageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A database's own directory while it has no database, which is filled in a way that may be cut short at any point and
 * done again. {@link NewDirectory} leaves the cleaning up to a person, whom a container that restarts does not have.
 *
 * <p>The files are made in a directory within, and the manifest is moved up last. So while that is still within, any
 * other file of a database here is left over.
 *
 * @param stray files that a deleted database may have left, and that go when the directory is filled
 */
public record VacantDirectory(Path path, Set<String> stray) {
    private static final String PARTIAL = ".larch-restoring";

    /** Tells whether the directory is missing, or has neither a database nor anybody else's files. */
    public boolean isVacant() {
        try {
            return !Files.exists(path) || (Files.isDirectory(path) && leftovers() != null);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Has a database made in an empty directory and moves it in, unless another process was quicker. It may make none. */
    public void fill(Consumer<Path> filler) {
        DiskDirectory directory = new DiskDirectory(path);
        Path partial = path.resolve(PARTIAL);
        try {
            directory.make();
            try (Directory.Ownership ownership = directory.lock(false)) {
                List<String> leftovers = leftovers();
                if (leftovers == null) {
                    return;
                }
                ownership.announce();
                for (String name : leftovers) {
                    directory.delete(name);
                }
                directory.sync();
                NewDirectory.delete(partial);
                new DiskDirectory(partial).make();
                try {
                    filler.accept(partial);
                } catch (RuntimeException | Error e) {
                    NewDirectory.delete(partial);
                    throw e;
                }
                moveUp(directory, partial);
                NewDirectory.delete(partial);
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private void moveUp(DiskDirectory directory, Path partial) throws IOException {
        List<String> names = new DiskDirectory(partial).list();
        for (String name : names) {
            if (!name.equals(ManifestFile.NAME) && !name.equals(DirectoryLock.NAME)) {
                directory.rename(PARTIAL + "/" + name, name);
            }
        }
        directory.sync();
        if (names.contains(ManifestFile.NAME)) {
            directory.rename(PARTIAL + "/" + ManifestFile.NAME, ManifestFile.NAME);
            directory.sync();
        }
    }

    /** Returns the files that must go before the directory is filled, or null if it must not be. */
    private @Nullable List<String> leftovers() throws IOException {
        boolean cutShort = Files.exists(path.resolve(PARTIAL).resolve(ManifestFile.NAME));
        List<String> names = new DiskDirectory(path)
                .list().stream()
                        .filter(name -> !Inventory.isBeforeADatabase(name))
                        .toList();
        boolean vacant = names.stream()
                .allMatch(name -> stray.contains(name)
                        || (cutShort
                                && !name.equals(ManifestFile.NAME)
                                && (FileId.numberIn(name) >= 0 || name.startsWith("larch."))));
        return vacant ? names : null;
    }

    private StorageException failure(IOException cause) {
        return new StorageException(
                "The directory " + path + " could not be filled: " + cause + ". Check the path and the permissions.",
                cause);
    }
}
