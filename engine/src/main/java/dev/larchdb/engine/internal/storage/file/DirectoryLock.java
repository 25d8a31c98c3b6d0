package dev.larchdb.engine.internal.storage.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.larchdb.engine.error.DatabaseLockedException;
import dev.larchdb.engine.internal.bytes.BytesOut;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/**
 * The operating system's lock on a directory's lock file, which ends with its process however that ends.
 *
 * <p>POSIX drops a process's lock when it closes <em>any</em> descriptor of the file. So a second opener in this JVM is
 * turned away before it opens the file, by a system property, the one registry that all class loaders share.
 */
final class DirectoryLock implements Directory.Ownership {
    static final String NAME = "larch.lock";

    /** Past the text, because on Windows nobody else can read locked bytes. */
    private static final long LOCKED_BYTE = 1 << 20;

    private static final int MAX_OWNER_BYTES = 512;

    private final String registration;
    private final String owner;
    private @Nullable DiskFile file;
    private boolean announced;

    private DirectoryLock(String registration, String owner) {
        this.registration = registration;
        this.owner = owner;
    }

    static DirectoryLock take(Path directory, boolean shared) throws IOException {
        String registration = "dev.larchdb.owner:" + directory.toRealPath();
        String owner = "process " + ProcessHandle.current().pid() + " on " + host() + ", since "
                + Instant.now().truncatedTo(ChronoUnit.SECONDS);
        Object earlier = System.getProperties().putIfAbsent(registration, owner);
        if (earlier != null) {
            throw locked(directory, "this very " + earlier);
        }
        DirectoryLock lock = new DirectoryLock(registration, owner);
        try {
            lock.acquire(directory, shared);
            return lock;
        } catch (IOException | RuntimeException e) {
            lock.close();
            throw e;
        }
    }

    private void acquire(Path directory, boolean shared) throws IOException {
        Path path = directory.resolve(NAME);
        if (shared && !Files.exists(path)) {
            // No writer has been here, and a reader may create nothing.
            return;
        }
        DiskFile opened = shared
                ? new DiskFile(path, StandardOpenOption.READ)
                : new DiskFile(path, StandardOpenOption.READ, StandardOpenOption.WRITE, StandardOpenOption.CREATE);
        file = opened;
        if (opened.channel().tryLock(LOCKED_BYTE, 1, shared) == null) {
            throw locked(directory, holderOf(opened));
        }
    }

    private static String holderOf(DiskFile file) throws IOException {
        try (FileLock beside = file.channel().tryLock(LOCKED_BYTE, 1, true)) {
            if (beside != null) {
                return "a process that has opened it read-only";
            }
        }
        byte[] text = new byte[MAX_OWNER_BYTES];
        int length = file.read(FileKind.HEADER_BYTES, text, 0, text.length);
        return length == 0 ? "a process that is just opening it" : new String(text, 0, length, UTF_8);
    }

    private static DatabaseLockedException locked(Path directory, String holder) {
        return new DatabaseLockedException("The database in " + directory + " is in use by " + holder
                + ". Close it there first, or use another directory.");
    }

    private static String host() {
        try {
            // Asking the resolver can take seconds, so it comes last.
            Path kernel = Path.of("/proc/sys/kernel/hostname");
            if (Files.isReadable(kernel)) {
                return new String(Files.readAllBytes(kernel), UTF_8).strip();
            }
            String name = System.getenv().getOrDefault("COMPUTERNAME", System.getenv("HOSTNAME"));
            return name != null ? name : InetAddress.getLocalHost().getHostName();
        } catch (IOException e) {
            return "an unnamed host";
        }
    }

    @Override
    public void announce() throws IOException {
        if (file != null) {
            byte[] text = new BytesOut(64)
                    .bytes(FileKind.LOCK.header(0))
                    .bytes(owner.getBytes(UTF_8))
                    .toBytes();
            announced = true;
            file.write(0, text, 0, text.length);
            file.truncate(text.length);
        }
    }

    @Override
    public void close() throws IOException {
        // The file stays: were it removed, two processes could each lock a file of that name.
        try (DiskFile held = file) {
            if (held != null && announced) {
                held.truncate(FileKind.HEADER_BYTES);
            }
        } finally {
            System.getProperties().remove(registration);
        }
    }
}
