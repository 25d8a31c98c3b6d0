package dev.larchdb.engine.internal.seal;

import dev.larchdb.engine.error.EncryptionKeyException;
import org.jspecify.annotations.Nullable;

/** Leaves all bytes as they are. */
final class NoSeal implements Seal {
    @Override
    public boolean encrypts() {
        return false;
    }

    @Override
    public byte[] seal(Sealer.Kind kind, long id, byte[] plain) {
        return plain;
    }

    @Override
    public byte[] open(Sealer.Kind kind, long id, byte[] stored) {
        return stored;
    }

    @Override
    public byte[] sealCheckpoint(byte[] plain) {
        return plain;
    }

    @Override
    public byte[] openCheckpoint(byte[] stored) {
        if (Envelope.isOne(stored)) {
            throw new EncryptionKeyException(
                    "The database has been encrypted since this instance opened it. Start it again with the key.");
        }
        return stored;
    }

    @Override
    public byte @Nullable [] adopt(byte @Nullable [] newest) {
        return newest == null ? null : openCheckpoint(newest);
    }

    @Override
    public byte[] blind(byte[] name) {
        return name;
    }

    @Override
    public boolean isUnder(UserKey key) {
        return false;
    }
}
