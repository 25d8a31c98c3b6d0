package dev.larchdb.engine.internal.storage.sealed;

import dev.larchdb.engine.internal.seal.Credentials;
import dev.larchdb.engine.internal.seal.Seal;
import dev.larchdb.engine.internal.seal.UserKey;
import dev.larchdb.engine.internal.storage.Storage;
import java.util.Objects;

/**
 * The first step of opening: it gives a new database its root key, and moves an old one from the previous key to the
 * present one. Either is a single replacement of the checkpoint, so a crash leaves it done or not begun, and of several
 * instances that try at once all but one look again.
 *
 * @param place where the database lies, for errors
 */
public record Unlocking(Storage raw, String place, Credentials credentials) {
    /** Returns the database's seal. A new one starts with the given plain checkpoint. */
    public Seal run(boolean readOnly, byte[] firstCheckpoint) {
        UserKey key = credentials.key();
        while (true) {
            // In this order, since an encrypted database has its checkpoint before its first commit.
            boolean unused = key != null && raw.lastCommit() == 0;
            byte[] stored = raw.checkpoint();
            if (unused && stored == null) {
                if (readOnly) {
                    return Seal.NONE;
                }
                raw.replaceCheckpoint(null, Seal.create(key).sealCheckpoint(firstCheckpoint));
            } else {
                Seal seal = credentials.unlock(place, stored);
                if (key == null || readOnly || seal.isUnder(key)) {
                    return seal;
                }
                raw.replaceCheckpoint(stored, credentials.rewrap(place, Objects.requireNonNull(stored)));
            }
        }
    }
}
