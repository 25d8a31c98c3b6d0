package dev.larchdb.engine.internal.seal;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.error.EncryptionKeyException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The keys that a user has given, and the one place that judges them.
 *
 * @param key null if the database is meant to be plain
 * @param previous the one that the database may still be under
 */
public record Credentials(@Nullable UserKey key, @Nullable UserKey previous) {
    public static final Credentials NONE = new Credentials(null, null);

    /** Throws unless a key was given exactly if the database is encrypted. {@code place} says where that lies. */
    public void requireFor(String place, boolean encrypted) {
        if (encrypted && key == null) {
            throw new EncryptionKeyException("The database in " + place + " is encrypted, and no key was given."
                    + " Nothing was changed. Set larch.encryption.key or key-file (LarchOptions.encryptionKey), or"
                    + " give the command line --key-file.");
        } else if (!encrypted && key != null) {
            throw new EncryptionKeyException("A key was given, but the database in " + place + " is not encrypted."
                    + " Nothing was changed. Encrypt it first with 'larch encrypt', or leave the key out.");
        }
    }

    /** Returns the seal of a database that exists, from its stored checkpoint, if it has one. */
    public Seal unlock(String place, byte @Nullable [] stored) {
        requireFor(place, Envelope.isOne(stored));
        if (key == null || stored == null) {
            return Seal.NONE;
        }
        Envelope envelope = Envelope.decode(stored);
        return new KeySeal(rootOf(place, envelope), envelope);
    }

    /** Returns the stored checkpoint of an encrypted database, with its root key wrapped by {@link #key}. */
    public byte[] rewrap(String place, byte[] stored) {
        Envelope envelope = Envelope.decode(stored);
        Seal seal = KeySeal.wrapped(rootOf(place, envelope), envelope.identity, Objects.requireNonNull(key));
        return seal.sealCheckpoint(seal.openCheckpoint(stored));
    }

    /** Throws unless these keys could open a database that is open already, without changing its key. */
    public void requireFor(String place, Seal seal, boolean readOnly) {
        requireFor(place, seal.encrypts());
        if (key == null || seal.isUnder(key)) {
            return;
        }
        if (previous == null || !seal.isUnder(previous)) {
            throw wrongKey(place);
        } else if (!readOnly) {
            throw new EncryptionKeyException("This process has the database in " + place
                    + " open under the previous key. Close that before changing the key.");
        }
    }

    private byte[] rootOf(String place, Envelope envelope) {
        for (UserKey candidate : new @Nullable UserKey[] {key, previous}) {
            if (candidate != null) {
                byte[] root = candidate.unwrap(envelope.identity, envelope.wrappedKey);
                // A wrong key fails both tests. One that fails only one of them is the right key.
                if ((root != null) != (candidate.fingerprint() == envelope.fingerprint)) {
                    throw new DamagedDatabaseException("the wrapped key in " + place, Seal.BROKEN);
                } else if (root != null) {
                    return root;
                }
            }
        }
        throw wrongKey(place);
    }

    private EncryptionKeyException wrongKey(String place) {
        return new EncryptionKeyException("The database in " + place + " is encrypted with another key than "
                + (previous == null ? "the one that was" : "the two that were") + " given. Nothing was changed."
                + " Give its key; a backup needs the one that the database had when the backup was made.");
    }
}
