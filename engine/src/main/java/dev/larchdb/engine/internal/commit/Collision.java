package dev.larchdb.engine.internal.commit;

/** A key that another commit has changed under a transaction. The transaction's own thread puts it into words. */
@SuppressWarnings("serial") // It never leaves the engine.
public final class Collision extends RuntimeException {
    private final byte[] key;

    public Collision(byte[] key) {
        super(null, null, false, false);
        this.key = key;
    }

    public byte[] key() {
        return key;
    }
}
