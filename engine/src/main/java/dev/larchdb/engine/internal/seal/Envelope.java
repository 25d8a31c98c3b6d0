package dev.larchdb.engine.internal.seal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.error.UnsupportedFormatException;
import dev.larchdb.engine.internal.bytes.BytesIn;
import dev.larchdb.engine.internal.bytes.BytesOut;
import org.jspecify.annotations.Nullable;

/**
 * An encrypted database's checkpoint as storage holds it: {@code 80 00, feature, identity:8, fingerprint:8, wrapped root
 * key, sealed checkpoint}. So whatever copies a checkpoint copies the key, and replacing one changes the key atomically.
 *
 * <p>Nothing here needs the user's key.
 */
public final class Envelope {
    static final String PLACE = "its checkpoint";

    /** With a zero after it, this is a number in a longer form than any plain checkpoint starts with. */
    private static final byte MARK = (byte) 0x80;

    private static final String FEATURE = "aes-256-gcm";

    /** A random number that stays while the root key does. It is never 0. */
    final long identity;
    /** That of the user's key. */
    final long fingerprint;

    final byte[] wrappedKey;
    final byte[] content;

    Envelope(long identity, long fingerprint, byte[] wrappedKey, byte[] content) {
        this.identity = identity;
        this.fingerprint = fingerprint;
        this.wrappedKey = wrappedKey;
        this.content = content;
    }

    /** Tells whether a stored checkpoint is that of an encrypted database. */
    public static boolean isOne(byte @Nullable [] stored) {
        return stored != null && stored.length >= 2 && stored[0] == MARK && stored[1] == 0;
    }

    /** Returns a number that differs between databases whose sealed bytes cannot be mixed, and 0 for a plain one. */
    public static long identityOf(byte @Nullable [] stored) {
        return stored != null && isOne(stored) ? decode(stored).identity : 0;
    }

    /** Returns an envelope without its checkpoint, which is enough to unlock the database. */
    public static byte[] keyOnly(byte[] stored) {
        return decode(stored).around(new byte[0]);
    }

    static Envelope decode(byte[] stored) {
        try {
            BytesIn in = new BytesIn(stored);
            in.require(isOne(stored), "it is not encrypted");
            in.skip(2);
            String feature = new String(in.counted(), US_ASCII);
            in.require(feature.matches("[a-z0-9-]{1,40}"), "it names no feature");
            if (!feature.equals(FEATURE)) {
                throw new UnsupportedFormatException("The database uses the feature '" + feature
                        + "', which this Larch lacks. Nothing was changed. Use a newer Larch.");
            }
            Envelope envelope = new Envelope(in.int64(), in.int64(), in.counted(), in.counted());
            in.requireEnd();
            return envelope;
        } catch (IllegalArgumentException e) {
            throw new DamagedDatabaseException(PLACE, "this is no encrypted checkpoint, as " + e.getMessage());
        }
    }

    /** Returns the stored form of this envelope's key with another sealed checkpoint. */
    byte[] around(byte[] sealed) {
        return new BytesOut(128 + sealed.length)
                .oneByte(MARK)
                .oneByte(0)
                .counted(FEATURE.getBytes(US_ASCII))
                .int64(identity)
                .int64(fingerprint)
                .counted(wrappedKey)
                .counted(sealed)
                .toBytes();
    }
}
