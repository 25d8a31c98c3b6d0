package dev.larchdb.engine.internal.objects;

import dev.larchdb.engine.error.ReplicaUnavailableException;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Objects as files. Each is written under another name and then linked into place, since a link never replaces a file.
 *
 * <p>A disk that is not mounted must not pass for an empty replica. So the root's parent has to exist, and so has the root
 * itself once it was seen.
 */
final class FolderStore implements ObjectStore {
    private static final String DRAFTS = "drafts";
    private static final Duration ABANDONED = Duration.ofHours(1);

    private final Path root;
    private final String url;
    private volatile boolean seen;
    private volatile boolean prepared;

    FolderStore(Path root, String url) {
        this.root = root;
        this.url = url;
    }

    @Override
    public boolean create(String name, byte[] bytes) {
        Path file = root.resolve(name);
        Path draft = root.resolve(DRAFTS).resolve(UUID.randomUUID().toString());
        try {
            prepare();
            Path folder = make(file.resolveSibling(""));
            make(root.resolve(DRAFTS));
            try {
                try (FileOutputStream out = new FileOutputStream(draft.toFile())) {
                    out.write(bytes);
                    out.getFD().sync();
                }
                Files.createLink(file, draft);
                return true;
            } catch (FileAlreadyExistsException e) {
                return false;
            } finally {
                Files.deleteIfExists(draft);
                sync(folder);
            }
        } catch (IOException | UnsupportedOperationException e) {
            throw failure("write " + name, e);
        }
    }

    @Override
    public byte @Nullable [] get(String name) {
        Path file = root.resolve(name);
        try {
            try (InputStream in = new FileInputStream(file.toFile())) {
                return in.readAllBytes();
            } catch (FileNotFoundException e) {
                if (!exists() || Files.notExists(file)) {
                    return null;
                }
                throw e;
            }
        } catch (IOException e) {
            throw failure("read " + name, e);
        }
    }

    @Override
    public Map<String, Long> list(String folder) {
        Map<String, Long> sizes = new HashMap<>();
        try {
            if (exists() && !Files.notExists(root.resolve(folder))) {
                try (DirectoryStream<Path> files = Files.newDirectoryStream(root.resolve(folder))) {
                    files.forEach(file -> sizes.put(
                            folder + "/" + file.getFileName(), file.toFile().length()));
                }
            }
            return sizes;
        } catch (IOException | DirectoryIteratorException e) {
            throw failure("list " + folder, e);
        }
    }

    @Override
    public void delete(String name) {
        try {
            Files.deleteIfExists(root.resolve(name));
        } catch (IOException e) {
            throw failure("delete " + name, e);
        }
    }

    /** Tells whether the root exists, and throws unless it does or may be made. */
    private boolean exists() throws IOException {
        // In this order, as another writer may be making it.
        boolean unmade = !seen && Files.notExists(root);
        if (Files.isDirectory(root)) {
            seen = true;
            return true;
        }
        Path above = root.resolveSibling("");
        if (!Files.isDirectory(above)) {
            throw new NoSuchFileException(above.toString(), null, "the directory above the replica must exist");
        } else if (!unmade) {
            throw new NoSuchFileException(root.toString(), null, "this is not a directory, or no longer");
        }
        return false;
    }

    private void prepare() throws IOException {
        if (!exists()) {
            make(root);
            seen = true;
        }
        if (!prepared) {
            prepared = true;
            File[] drafts = root.resolve(DRAFTS).toFile().listFiles();
            for (File draft : drafts == null ? new File[0] : drafts) {
                if (System.currentTimeMillis() - draft.lastModified() > ABANDONED.toMillis()) {
                    Files.deleteIfExists(draft.toPath());
                }
            }
        }
    }

    private static Path make(Path directory) throws IOException {
        if (!Files.isDirectory(directory)) {
            try {
                Files.createDirectory(directory);
            } catch (FileAlreadyExistsException e) {
                // Another writer was quicker.
            }
            sync(directory.resolveSibling(""));
        }
        return directory;
    }

    private static void sync(Path directory) throws IOException {
        // Windows cannot open a directory, and journals its names by itself.
        if (File.separatorChar == '/') {
            try (AsynchronousFileChannel channel = AsynchronousFileChannel.open(directory)) {
                channel.force(true);
            }
        }
    }

    private ReplicaUnavailableException failure(String action, Exception cause) {
        return new ReplicaUnavailableException(
                "Could not " + action + " in the replica " + url + ": " + cause
                        + ". Check that its disk is mounted, writable and not full, and that it has hard links.",
                cause);
    }
}
