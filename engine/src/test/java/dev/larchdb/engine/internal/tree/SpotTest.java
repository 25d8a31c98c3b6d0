package dev.larchdb.engine.internal.tree;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Spot;
import dev.larchdb.engine.item.internal.KeyReader;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpotTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final String[] BYTES = {"00", "01", "7f", "80", "fe"};

    /** The padding makes prefixes that only bytes beyond a head tell apart. */
    @ParameterizedTest
    @ValueSource(ints = {0, 3, 9})
    void aSpotGivesTheKeysUnderItsPrefixOrSaysThatItCannot(int padding) {
        Random random = new Random(padding);
        TreeSet<String> model = new TreeSet<>();
        int answered = 0;
        try (LarchDatabase db = LarchDatabase.open(LarchOptions.inMemory());
                var transaction = db.begin()) {
            KeyEditor keys = KeyEditor.of(transaction);
            for (int round = 0; round < 100; round++) {
                for (int i = 0; i < 300; i++) {
                    String key = prefix(random, padding) + bytes(random, random.nextInt(4));
                    String present = model.ceiling(key);
                    if (present != null && random.nextInt(4) == 0) {
                        model.remove(present);
                        assertThat(keys.delete(HEX.parseHex(present), present.length() / 2))
                                .isTrue();
                    } else {
                        assertThat(keys.insert(HEX.parseHex(key), key.length() / 2))
                                .isEqualTo(model.add(key));
                    }
                }
                byte[][] prefixes = new byte[20][];
                for (int i = 0; i < prefixes.length; i++) {
                    prefixes[i] = HEX.parseHex(prefix(random, padding));
                }
                Spot[] together = keys.spots(prefixes);
                for (int i = 0; i < prefixes.length; i++) {
                    String prefix = HEX.formatHex(prefixes[i]);
                    List<String> seen = new ArrayList<>();
                    Spot spot = i % 2 == 0 ? together[i] : keys.spot(HEX.parseHex(prefix + "abcd"), prefixes[i].length);
                    if (spot.read(new KeyReader(new byte[0]), in -> seen.add(prefix + rest(in)))) {
                        assertThat(seen).containsExactlyElementsOf(model.subSet(prefix, prefix + "g"));
                        answered++;
                    }
                }
            }
        }
        assertThat(answered).isBetween(1800, 1999);
    }

    private static String prefix(Random random, int padding) {
        return "10" + bytes(random, 3) + "00".repeat(padding) + bytes(random, 2);
    }

    private static String bytes(Random random, int count) {
        StringBuilder hex = new StringBuilder();
        for (int i = 0; i < count; i++) {
            hex.append(BYTES[random.nextInt(BYTES.length)]);
        }
        return hex.toString();
    }

    private static String rest(KeyReader in) {
        StringBuilder hex = new StringBuilder();
        while (in.hasMore()) {
            hex.append(HEX.toHexDigits((byte) in.raw()));
        }
        return hex.toString();
    }
}
