package dev.larchdb.engine.internal.seal;

import dev.larchdb.engine.error.LarchException;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import javax.crypto.AEADBadTagException;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import javax.crypto.SecretKey;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/**
 * Encrypts and authenticates with AES-256-GCM, as {@code number of the data key:4, nonce:12, ciphertext, tag:16}.
 *
 * <p>Nonces are random, since page ids and commit numbers recur after a crash or a restore. That allows 2^32 uses of a
 * key. So each sealer derives a data key from a random number of its own, and takes another after 2^24 uses. No count
 * has to survive a crash, and instances that share a database need not agree on anything.
 */
public final class Sealer {
    private static final int NONCE_AT = Integer.BYTES;
    private static final int NONCE_BYTES = 12;
    private static final int TEXT_AT = NONCE_AT + NONCE_BYTES;
    private static final int TAG_BYTES = 16;

    /** The bytes that sealing adds. */
    public static final int OVERHEAD = TEXT_AT + TAG_BYTES;

    static final int KEY_BYTES = 32;

    private static final long USES_OF_A_KEY = 1 << 24;
    private static final int KEYS_KEPT = 4096;
    private static final int CIPHERS_KEPT = 64;
    private static final String HMAC = "HmacSHA256";
    private static final SecureRandom RANDOM = new SecureRandom();

    /** What is sealed. With an id it is the associated data, so bytes open only in the place that they were made for. */
    public enum Kind {
        ROOT_KEY(0),
        PAGE(1),
        COMMIT(2),
        CHECKPOINT(3),
        SCRATCH(4);

        private final byte code;

        Kind(int code) {
            this.code = (byte) code;
        }
    }

    /** What a digest is for, so that none can stand for another. */
    enum Use {
        DATA_KEY(1),
        FINGERPRINT(2),
        NAME(3);

        private final byte code;

        Use(int code) {
            this.code = (byte) code;
        }
    }

    private record DataKey(int number, SecretKey key, AtomicLong uses) {}

    private final SecretKey root;
    private final long usesOfAKey;
    private final Map<Integer, SecretKey> derived = new ConcurrentHashMap<>();
    /** A cipher costs several pages' work to make. A thread-local one would be made for each virtual thread. */
    private final AtomicReferenceArray<@Nullable Cipher> idle = new AtomicReferenceArray<>(CIPHERS_KEPT);

    private volatile DataKey current;

    Sealer(byte[] root) {
        this(root, USES_OF_A_KEY);
    }

    Sealer(byte[] root, long usesOfAKey) {
        this.root = new SecretKeySpec(root, HMAC);
        this.usesOfAKey = usesOfAKey;
        current = newDataKey();
    }

    /** Returns a sealer whose key is stored nowhere, for files that need not outlive the process. */
    public static Sealer throwaway() {
        return new Sealer(randomKey());
    }

    static byte[] randomKey() {
        byte[] key = new byte[KEY_BYTES];
        RANDOM.nextBytes(key);
        return key;
    }

    public byte[] seal(Kind kind, long id, byte[] plain) {
        return seal(kind, id, plain, plain.length);
    }

    /** Seals the first bytes of an array. */
    public byte[] seal(Kind kind, long id, byte[] plain, int length) {
        DataKey dataKey = nextUse();
        byte[] nonce = new byte[NONCE_BYTES];
        RANDOM.nextBytes(nonce);
        byte[] sealed = new byte[length + OVERHEAD];
        ByteBuffer.wrap(sealed).putInt(dataKey.number).put(nonce);
        try {
            Cipher cipher = prepare(Cipher.ENCRYPT_MODE, dataKey.key, kind, id, sealed);
            cipher.doFinal(plain, 0, length, sealed, TEXT_AT);
            idle.setRelease(slot(sealed), cipher);
            return sealed;
        } catch (GeneralSecurityException e) {
            throw unsupported(e);
        }
    }

    /** Returns what was sealed, or null if the bytes were changed, or were sealed for another place or under another key. */
    public byte @Nullable [] open(Kind kind, long id, byte[] sealed) {
        if (sealed.length < OVERHEAD) {
            return null;
        }
        try {
            Cipher cipher =
                    prepare(Cipher.DECRYPT_MODE, keyOf(ByteBuffer.wrap(sealed).getInt()), kind, id, sealed);
            byte[] plain = cipher.doFinal(sealed, TEXT_AT, sealed.length - TEXT_AT);
            idle.setRelease(slot(sealed), cipher);
            return plain;
        } catch (AEADBadTagException e) {
            return null;
        } catch (GeneralSecurityException e) {
            throw unsupported(e);
        }
    }

    byte[] digest(Use use, byte[] input) {
        try {
            Mac mac = Mac.getInstance(HMAC);
            mac.init(root);
            mac.update(use.code);
            return mac.doFinal(input);
        } catch (GeneralSecurityException e) {
            throw unsupported(e);
        }
    }

    private Cipher prepare(int mode, SecretKey key, Kind kind, long id, byte[] sealed) throws GeneralSecurityException {
        Cipher kept = idle.getAndSet(slot(sealed), null);
        Cipher cipher = kept != null ? kept : Cipher.getInstance("AES/GCM/NoPadding");
        cipher.init(mode, key, new GCMParameterSpec(TAG_BYTES * Byte.SIZE, sealed, NONCE_AT, NONCE_BYTES));
        cipher.updateAAD(
                ByteBuffer.allocate(1 + Long.BYTES).put(kind.code).putLong(id).array());
        return cipher;
    }

    /** Goes by the data key as well as the thread, since a cipher that gets another key has to expand it anew. */
    private static int slot(byte[] sealed) {
        return Math.floorMod(Thread.currentThread().getId() + sealed[0], CIPHERS_KEPT);
    }

    private DataKey nextUse() {
        DataKey dataKey = current;
        while (dataKey.uses.incrementAndGet() > usesOfAKey) {
            dataKey = newDataKey();
            current = dataKey;
        }
        return dataKey;
    }

    private DataKey newDataKey() {
        int number = RANDOM.nextInt();
        return new DataKey(number, keyOf(number), new AtomicLong());
    }

    private SecretKey keyOf(int number) {
        SecretKey key = derived.get(number);
        if (key == null) {
            byte[] input = ByteBuffer.allocate(Integer.BYTES).putInt(number).array();
            key = new SecretKeySpec(digest(Use.DATA_KEY, input), "AES");
            if (derived.size() >= KEYS_KEPT) {
                derived.clear();
            }
            derived.put(number, key);
        }
        return key;
    }

    private static LarchException unsupported(GeneralSecurityException e) {
        return new LarchException(
                "Encryption needs AES-256-GCM and HMAC-SHA-256, and this JVM's security providers failed: " + e, e);
    }
}
