package dev.larchdb.engine.internal.seal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.internal.seal.Sealer.Kind;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SealerTest {
    private final byte[] root = Sealer.randomKey();
    private final Sealer sealer = new Sealer(root);

    @Test
    void noBitCanBeChangedAndNoByteAddedOrRemoved() {
        byte[] sealed = sealer.seal(Kind.PAGE, 7, new byte[20]);
        for (int bit = 0; bit < 8 * sealed.length; bit++) {
            byte[] changed = sealed.clone();
            changed[bit / 8] ^= (byte) (1 << (bit % 8));
            assertThat(sealer.open(Kind.PAGE, 7, changed)).isNull();
        }
        for (int length = 0; length <= sealed.length + 1; length++) {
            assertThat(sealer.open(Kind.PAGE, 7, Arrays.copyOf(sealed, length)))
                    .isEqualTo(length == sealed.length ? new byte[20] : null);
        }
    }

    @Test
    void bytesOpenOnlyInTheirOwnPlaceAndDatabase() {
        byte[] sealed = sealer.seal(Kind.PAGE, 7, new byte[] {1});

        assertThat(new Sealer(root).open(Kind.PAGE, 7, sealed)).containsExactly(1);
        assertThat(sealer.open(Kind.PAGE, 8, sealed)).isNull();
        assertThat(sealer.open(Kind.COMMIT, 7, sealed)).isNull();
        assertThat(Sealer.throwaway().open(Kind.PAGE, 7, sealed)).isNull();
    }

    @Test
    void aDataKeyIsReplacedAfterItsUsesAndNoNonceRecursThoughIdsDo() {
        Sealer brief = new Sealer(root, 10);
        List<byte[]> sealed = new ArrayList<>();
        for (int i = 0; i < 100; i++) {
            sealed.add(brief.seal(Kind.PAGE, 1, new byte[] {1}));
        }

        assertThat(sealed.stream()
                        .collect(Collectors.groupingBy(
                                bytes -> ByteBuffer.wrap(bytes).getInt(), Collectors.counting()))
                        .values())
                .hasSize(10)
                .containsOnly(10L);
        assertThat(sealed.stream().map(bytes -> ByteBuffer.wrap(bytes, 4, 12))).doesNotHaveDuplicates();
        assertThat(sealed)
                .allSatisfy(
                        bytes -> assertThat(sealer.open(Kind.PAGE, 1, bytes)).containsExactly(1));
    }

    @Test
    void threadsShareASealerWhateverTheSizes() {
        Sealer brief = new Sealer(root, 7);
        IntStream.range(0, 400).parallel().forEach(seed -> {
            Random random = new Random(seed);
            byte[] plain = new byte[random.nextInt(1 << (seed % 19))];
            random.nextBytes(plain);
            assertThat(brief.open(Kind.COMMIT, seed, brief.seal(Kind.COMMIT, seed, plain)))
                    .isEqualTo(plain);
        });
    }
}
