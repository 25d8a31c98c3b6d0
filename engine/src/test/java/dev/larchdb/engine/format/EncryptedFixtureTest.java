package dev.larchdb.engine.format;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.encryption.Secrets;
import dev.larchdb.engine.internal.storage.jdbc.Postgres;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.Base64;
import java.util.Map;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens the committed encrypted databases: a directory and tables as a crash left them, and a zip. */
class EncryptedFixtureTest {
    static final Path ENCRYPTED = Path.of("src/test/resources/format/2-encrypted");
    /** The bytes from 0 to 31. */
    static final String KEY = "AAECAwQFBgcICQoLDA0ODxAREhMUFRYXGBkaGxwdHh8=";

    @TempDir
    Path directory;

    private static void checkAndGoOn(LarchOptions place) {
        LarchOptions options = Secrets.small(place).encryptionKey(KEY);
        try (LarchDatabase db = LarchDatabase.open(options)) {
            db.compact();
            Secrets.check(db);
            db.write(tx -> Entities.of(tx).insert(Secrets.TYPE, Map.of()));
        }
        try (LarchDatabase db = LarchDatabase.open(options)) {
            assertThat(db.<Long>read(snapshot -> Entities.of(snapshot).count(Secrets.TYPE)))
                    .isEqualTo(2);
            assertThat(db.verify()).isEmpty();
        }
    }

    @Test
    void theDirectoryReadsAsItWasWritten() throws IOException {
        Fixtures.copy(ENCRYPTED.resolve("crashed"), directory);

        checkAndGoOn(LarchOptions.at(directory));
    }

    @Test
    void theZipReadsAsItWasWritten() throws IOException {
        try (InputStream zip = Files.newInputStream(ENCRYPTED.resolve("backup.zip"))) {
            LarchDatabase.restore(zip, directory);
        }

        checkAndGoOn(LarchOptions.at(directory));
    }

    @Test
    void theTablesReadAsTheyWereWritten() throws IOException {
        Postgres postgres = new Postgres();
        postgres.sql(Files.readString(ENCRYPTED.resolve("postgresql.sql")).replace("larch_", "{}"));

        checkAndGoOn(postgres.options());

        assertThat(postgres.sql("SELECT count(*) FROM {}sequences"))
                .as("the sequence, found by its digest")
                .isOne();
    }

    @Test
    void theManualAndTheKeyAreEnoughToReadACommit() throws IOException, GeneralSecurityException {
        byte[] userKey = Base64.getDecoder().decode(KEY);
        ByteBuffer spare = ByteBuffer.wrap(Files.readAllBytes(ENCRYPTED.resolve("crashed/larch.keys")));
        assertThat(take(spare, 24)).startsWith("LARCHKEY".getBytes(US_ASCII));
        assertThat(take(spare, 2)).containsExactly(0x80, 0);
        assertThat(take(spare, spare.get())).asString(US_ASCII).isEqualTo("aes-256-gcm");
        long identity = spare.getLong();
        assertThat(digest(userKey, 2, new byte[0])).startsWith(take(spare, 8));
        byte[] root = open(userKey, 0, identity, take(spare, spare.get()));

        ByteBuffer log = ByteBuffer.wrap(Files.readAllBytes(ENCRYPTED.resolve("crashed/00000001.commits")));
        int length = log.getInt(24 + 16);
        byte[] first = open(root, 2, 1, take(log.position(24 + 32), length));

        assertThat(Secrets.in(first)).containsExactlyInAnyOrder(Secrets.TYPE, Secrets.ATTRIBUTE);
    }

    private static byte[] take(ByteBuffer buffer, int count) {
        byte[] bytes = new byte[count];
        buffer.get(bytes);
        return bytes;
    }

    private static byte[] digest(byte[] key, int use, byte[] input) throws GeneralSecurityException {
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(key, "HmacSHA256"));
        mac.update((byte) use);
        return mac.doFinal(input);
    }

    private static byte[] open(byte[] key, int kind, long id, byte[] sealed) throws GeneralSecurityException {
        Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
        SecretKeySpec dataKey = new SecretKeySpec(digest(key, 1, Arrays.copyOf(sealed, 4)), "AES");
        cipher.init(Cipher.DECRYPT_MODE, dataKey, new GCMParameterSpec(128, sealed, 4, 12));
        cipher.updateAAD(ByteBuffer.allocate(9).put((byte) kind).putLong(id).array());
        return cipher.doFinal(sealed, 16, sealed.length - 16);
    }
}
