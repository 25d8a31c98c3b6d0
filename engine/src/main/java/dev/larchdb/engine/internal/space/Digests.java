package dev.larchdb.engine.internal.space;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** Names bytes that are too long for a key by their SHA-256, which is taken to be unique. */
public final class Digests {
    private Digests() {}

    public static byte[] of(byte[] bytes) {
        try {
            return MessageDigest.getInstance("SHA-256").digest(bytes);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java platform must have SHA-256.", e);
        }
    }
}
