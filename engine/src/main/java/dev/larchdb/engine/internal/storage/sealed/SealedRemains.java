package dev.larchdb.engine.internal.storage.sealed;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.error.EncryptionKeyException;
import dev.larchdb.engine.error.LarchException;
import dev.larchdb.engine.internal.seal.Credentials;
import dev.larchdb.engine.internal.seal.Envelope;
import dev.larchdb.engine.internal.seal.Seal;
import dev.larchdb.engine.internal.seal.Sealer.Kind;
import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.storage.Remains;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The remains of an encrypted database, in which whatever fails authentication counts as missing. */
public final class SealedRemains implements Remains {
    private final Remains raw;
    private final Seal seal;
    private long lastSeen;

    private SealedRemains(Remains raw, Seal seal) {
        this.raw = raw;
        this.seal = seal;
        // A commit that does not open is still a trace of one.
        raw.forEachCommit(stored -> lastSeen = stored.number());
    }

    /** Returns the plain view of remains, and from here on owns them, even if that fails. */
    public static Remains over(Remains raw, String place, Credentials credentials) {
        try {
            Seal seal = unlock(raw, place, credentials);
            return seal.encrypts() ? new SealedRemains(raw, seal) : raw;
        } catch (RuntimeException | Error e) {
            raw.close();
            throw e;
        }
    }

    private static Seal unlock(Remains raw, String place, Credentials credentials) {
        byte[] checkpoint = raw.checkpoint();
        byte[] spare = raw.spareKey();
        boolean trusted = checkpoint != null && raw.isVouchedFor();
        if (spare == null && !trusted && !Envelope.isOne(checkpoint) && credentials.key() != null) {
            throw new EncryptionKeyException("A key was given, but no wrapped root key is left in " + place
                    + ". If the database is plain, leave the key out. If it was encrypted, restore a backup.");
        }
        if (spare == null || (trusted && !Envelope.isOne(checkpoint))) {
            return credentials.unlock(place, checkpoint);
        }
        try {
            return credentials.unlock(place, Envelope.isOne(checkpoint) ? checkpoint : spare);
        } catch (LarchException e) {
            if (trusted && e instanceof EncryptionKeyException) {
                throw e;
            }
            return credentials.unlock(place, spare);
        }
    }

    @Override
    public byte @Nullable [] checkpoint() {
        byte[] stored = raw.checkpoint();
        try {
            return stored == null ? null : seal.openCheckpoint(stored);
        } catch (LarchException e) {
            return null;
        }
    }

    @Override
    public byte @Nullable [] spareKey() {
        return raw.spareKey();
    }

    @Override
    public boolean isVouchedFor() {
        return raw.isVouchedFor();
    }

    @Override
    public long lastCommit() {
        return Math.max(lastSeen, raw.lastCommit());
    }

    @Override
    public byte @Nullable [] page(long id) {
        byte[] stored = raw.page(id);
        return stored == null ? null : seal.open(Kind.PAGE, id, stored);
    }

    @Override
    public void forEachCommit(Consumer<LogRecord> action) {
        raw.forEachCommit(stored -> {
            LogRecord commit;
            try {
                commit = SealedStorage.open(seal, stored);
            } catch (DamagedDatabaseException aGapLikeAnyOther) {
                return;
            }
            action.accept(commit);
        });
    }

    @Override
    public void close() {
        raw.close();
    }
}
