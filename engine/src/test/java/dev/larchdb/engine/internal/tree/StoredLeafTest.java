package dev.larchdb.engine.internal.tree;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.item.internal.KeyReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.NavigableSet;
import java.util.Random;
import java.util.TreeSet;
import net.jpountz.lz4.LZ4Factory;
import org.junit.jupiter.api.Test;

class StoredLeafTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final String[] BYTES = {"00", "01", "7f", "80", "ff"};

    private final Random random = new Random(1);

    @Test
    void aBlockOfTheLibraryDecompressesInAnySteps() {
        for (int round = 0; round < 500; round++) {
            byte[] content = repetitive(1 + random.nextInt(5000));
            byte[] packed = LZ4Factory.safeInstance().fastCompressor().compress(content);
            Lz4Block block = new Lz4Block(packed, 0, content.length);
            for (int filled = 0; filled < content.length; ) {
                int wanted = filled + 1 + random.nextInt(600);
                filled = block.fillTo(wanted);
                assertThat(filled).isBetween(Math.min(wanted, content.length), content.length);
                assertThat(Arrays.mismatch(block.content(), 0, filled, content, 0, filled))
                        .isEqualTo(-1);
            }
        }
    }

    @Test
    void aStoredLeafGivesBackAllItsKeysAndThoseUnderAnyPrefix() {
        for (int round = 0; round < 300; round++) {
            TreeSet<String> keys = new TreeSet<>();
            byte[] leaf = Leaf.blank(new byte[0], 0, 0, Leaf.MAX_BYTES);
            String start = hex(random.nextInt(12));
            for (int left = 1 + random.nextInt(300); left > 0 && Leaf.freeBytes(leaf) > 300; left--) {
                byte[] key = HEX.parseHex(start + hex(1 + random.nextInt(random.nextInt(50) == 0 ? 250 : 7)));
                if (keys.add(HEX.formatHex(key))) {
                    Leaf.insert(leaf, Leaf.rank(leaf, key, key.length), key, key.length);
                }
            }
            byte[] stored = PageCodec.encode(leaf);
            byte[] decoded = (byte[]) PageCodec.decode(stored);
            List<String> found = new ArrayList<>();
            for (int i = 0; i < Leaf.count(decoded); i++) {
                found.add(HEX.formatHex(Leaf.key(decoded, i)));
            }
            assertThat(found).isEqualTo(List.copyOf(keys));
            assertThat(Leaf.freeBytes(decoded)).isZero();
            for (int i = 0; i < 20; i++) {
                checkVisit(stored, keys, (i == 0 ? "" : start) + hex(1 + random.nextInt(4)));
            }
        }
    }

    private static void checkVisit(byte[] stored, NavigableSet<String> keys, String prefix) {
        List<String> seen = new ArrayList<>();
        int count = PageCodec.visit(
                stored,
                HEX.parseHex(prefix + "ab"),
                prefix.length() / 2,
                new KeyReader(new byte[0]),
                in -> seen.add(prefix + HEX.formatHex(in.rest())));
        assertThat(seen).isEqualTo(List.copyOf(keys.subSet(prefix, prefix + "g")));
        assertThat(count).isEqualTo(keys.ceiling(prefix + "g") == null ? -1 : seen.size());
    }

    private byte[] repetitive(int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        for (int at = 1; at < length; at += random.nextInt(random.nextInt(10) == 0 ? 400 : 12)) {
            int distance = 1 + random.nextInt(Math.min(at, random.nextBoolean() ? 20 : at));
            int end = Math.min(length, at + 1 + random.nextInt(random.nextInt(10) == 0 ? 600 : 24));
            for (; at < end; at++) {
                bytes[at] = bytes[at - distance];
            }
        }
        return bytes;
    }

    private String hex(int count) {
        StringBuilder hex = new StringBuilder();
        for (int i = 0; i < count; i++) {
            hex.append(BYTES[random.nextInt(BYTES.length)]);
        }
        return hex.toString();
    }
}
