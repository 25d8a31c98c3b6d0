package dev.larchdb.engine.internal.seal;

import org.jspecify.annotations.Nullable;

/** What stands between one database's bytes and its storage: its root key, or nothing. Any thread may use it. */
public sealed interface Seal permits KeySeal, NoSeal {
    /** That of a database that is not encrypted. */
    Seal NONE = new NoSeal();

    /** What is wrong with bytes that do not open, for an error. */
    String BROKEN = "it fails authentication, so it was changed or belongs elsewhere";

    /** Makes the seal of a new database, with a random root key. */
    static Seal create(@Nullable UserKey key) {
        return key == null ? NONE : KeySeal.create(key);
    }

    boolean encrypts();

    byte[] seal(Sealer.Kind kind, long id, byte[] plain);

    /** Returns what was sealed, or null if the bytes were changed or belong elsewhere. */
    byte @Nullable [] open(Sealer.Kind kind, long id, byte[] stored);

    byte[] sealCheckpoint(byte[] plain);

    /** Returns a checkpoint, or throws if it is damaged or another database's. */
    byte[] openCheckpoint(byte[] stored);

    /**
     * Does as {@link #openCheckpoint} with the newest checkpoint, and goes over to its wrapping of the root key. Another
     * instance may have changed the user's key, and this one's next checkpoint must not change it back.
     */
    byte @Nullable [] adopt(byte @Nullable [] newest);

    /** Returns what stands in for a name that storage has to look up. */
    byte[] blind(byte[] name);

    /** Tells whether this key is the one that opens the database now. */
    boolean isUnder(UserKey key);
}
