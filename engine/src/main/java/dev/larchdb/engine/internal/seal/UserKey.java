package dev.larchdb.engine.internal.seal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The 32 bytes that a user keeps. They encrypt nothing but a database's root key, and no message repeats them. */
public final class UserKey {
    /** What a key looks like as text, even after a path has dropped its doubled slashes. */
    public static final Pattern TEXT = Pattern.compile("[A-Za-z0-9+/]{38,43}=");

    private static final String ADVICE = " Make one with 'larch new-key' or 'openssl rand -base64 32'.";
    private static final int MAX_FILE_BYTES = 1024;

    private final Sealer sealer;

    private UserKey(byte[] bytes) {
        sealer = new Sealer(bytes);
    }

    /** Returns a new random key as Base64. */
    public static String generate() {
        return Base64.getEncoder().encodeToString(Sealer.randomKey());
    }

    /** Reads Base64, with or without white space around it. {@code name} says in an error which key is meant. */
    public static UserKey parse(String text, String name) {
        byte[] bytes;
        try {
            bytes = Base64.getDecoder().decode(text.strip());
        } catch (IllegalArgumentException quotesTheKey) {
            throw new IllegalArgumentException(name + " must be 32 bytes as Base64, but is not Base64." + ADVICE);
        }
        if (bytes.length != Sealer.KEY_BYTES) {
            throw new IllegalArgumentException(name + " must be 32 bytes as Base64, but "
                    + (bytes.length == 0 ? "is empty." : "has " + bytes.length + " bytes.") + ADVICE);
        }
        return new UserKey(bytes);
    }

    /** Reads a file that holds a key as Base64. */
    public static UserKey read(Path file) {
        return parse(textOf(file), "The key in " + file);
    }

    public static String textOf(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return decode(in.readNBytes(MAX_FILE_BYTES));
        } catch (IOException e) {
            if (TEXT.matcher(file.toString()).find()) {
                throw new IllegalArgumentException(
                        "The key file cannot be read, and its name looks like a key. Give the path of a file that holds it.");
            }
            throw new IllegalArgumentException(
                    "The key file " + file.toAbsolutePath()
                            + (e instanceof NoSuchFileException
                                    ? " does not exist. Check the path."
                                    : " cannot be read: " + e + ". Check the path and the permissions."),
                    e);
        }
    }

    /** Windows' editors and shells put a byte order mark first, and some write UTF-16. */
    private static String decode(byte[] file) {
        return Stream.of(UTF_8, UTF_16LE, UTF_16BE)
                .map(charset -> new String(file, charset))
                .filter(text -> text.startsWith("\uFEFF"))
                .map(text -> text.substring(1))
                .findFirst()
                .orElseGet(() -> new String(file, ISO_8859_1));
    }

    /** Returns a number that tells this key from others, and nothing about its bytes. */
    long fingerprint() {
        return ByteBuffer.wrap(sealer.digest(Sealer.Use.FINGERPRINT, new byte[0]))
                .getLong();
    }

    byte[] wrap(long identity, byte[] root) {
        return sealer.seal(Sealer.Kind.ROOT_KEY, identity, root);
    }

    byte @Nullable [] unwrap(long identity, byte[] wrapped) {
        return sealer.open(Sealer.Kind.ROOT_KEY, identity, wrapped);
    }
}
