package dev.larchdb.engine.internal.seal;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.error.EncryptionKeyException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Seals under a database's root key, and puts each checkpoint into an {@link Envelope} with that key wrapped. */
final class KeySeal implements Seal {
    private final Sealer sealer;
    private volatile Envelope wrapping;

    KeySeal(byte[] root, Envelope wrapping) {
        this.sealer = new Sealer(root);
        this.wrapping = wrapping;
    }

    static KeySeal create(UserKey key) {
        return wrapped(Sealer.randomKey(), ByteBuffer.wrap(Sealer.randomKey()).getLong() | 1, key);
    }

    static KeySeal wrapped(byte[] root, long identity, UserKey key) {
        return new KeySeal(root, new Envelope(identity, key.fingerprint(), key.wrap(identity, root), new byte[0]));
    }

    @Override
    public boolean encrypts() {
        return true;
    }

    @Override
    public byte[] seal(Sealer.Kind kind, long id, byte[] plain) {
        return sealer.seal(kind, id, plain);
    }

    @Override
    public byte @Nullable [] open(Sealer.Kind kind, long id, byte[] stored) {
        return sealer.open(kind, id, stored);
    }

    @Override
    public byte[] sealCheckpoint(byte[] plain) {
        return wrapping.around(sealer.seal(Sealer.Kind.CHECKPOINT, 0, plain));
    }

    @Override
    public byte[] openCheckpoint(byte[] stored) {
        if (Envelope.identityOf(stored) != wrapping.identity) {
            throw replaced();
        }
        byte[] plain = sealer.open(Sealer.Kind.CHECKPOINT, 0, Envelope.decode(stored).content);
        if (plain == null) {
            throw new DamagedDatabaseException(Envelope.PLACE, BROKEN);
        }
        return plain;
    }

    @Override
    public byte[] adopt(byte @Nullable [] newest) {
        if (newest == null) {
            throw replaced();
        }
        byte[] plain = openCheckpoint(newest);
        wrapping = Envelope.decode(newest);
        return plain;
    }

    @Override
    public byte[] blind(byte[] name) {
        return sealer.digest(Sealer.Use.NAME, name);
    }

    @Override
    public boolean isUnder(UserKey key) {
        Envelope current = wrapping;
        return key.unwrap(current.identity, current.wrappedKey) != null;
    }

    private static EncryptionKeyException replaced() {
        return new EncryptionKeyException("The database has been decrypted, encrypted anew or replaced since this"
                + " instance opened it. Start it again with the key that the database has now.");
    }
}
