package dev.larchdb.engine.item;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class ItemTest {
    private static final List<Class<?>> TYPES = List.of(
            Boolean.class,
            Long.class,
            Double.class,
            BigDecimal.class,
            Instant.class,
            String.class,
            byte[].class,
            UUID.class,
            EntityClass.class,
            Attribute.class,
            Index.class);

    @Property(seed = "1", tries = 300)
    void bytesSortAsTheComponentsDo(@ForAll("manyItems") List<List<Object>> items) {
        for (List<Object> a : items) {
            for (List<Object> b : items) {
                int expected = Integer.signum(Arrays.compare(a.toArray(), b.toArray(), ItemTest::compare));
                int bytes = Arrays.compareUnsigned(item(a).toBytes(), item(b).toBytes());
                assertThat(Integer.signum(bytes)).isEqualTo(expected);
                assertThat(Integer.signum(item(a).compareTo(item(b)))).isEqualTo(expected);
            }
        }
    }

    @Property(seed = "2", tries = 2000)
    void componentsComeBackAsTheyWentIn(@ForAll("components") List<Object> components) {
        Item item = Item.fromBytes(item(components).toBytes());
        assertThat(item.size()).isEqualTo(components.size());
        for (int i = 0; i < components.size(); i++) {
            assertThat(compare(item.get(i), components.get(i))).isZero();
            assertThat(item.prefix(i).concat(item.suffix(i))).isEqualTo(item);
            assertThat(item.startsWith(item.prefix(i))).isTrue();
        }
    }

    @Property(seed = "3", tries = 5000)
    void changedBytesAreAnotherItemOrAnError(
            @ForAll("components") List<Object> components, @ForAll int place, @ForAll byte value, @ForAll boolean cut) {
        byte[] bytes = item(components).append("end").toBytes();
        int at = Math.floorMod(place, bytes.length);
        bytes[at] = value;
        byte[] changed = cut ? Arrays.copyOf(bytes, at + 1) : bytes;
        Item item;
        try {
            item = Item.fromBytes(changed);
        } catch (IllegalArgumentException e) {
            assertThat(e).hasMessageContaining(" ");
            return;
        }
        assertThat(item(item.components()).toBytes()).isEqualTo(changed);
    }

    @Example
    void aStringKeepsAnyCharacterAtAnyPlace() {
        for (String odd : List.of("", "\0", "\1", "\2", "\177", "é", "😀")) {
            for (int before = 0; before < 18; before++) {
                for (int after = 0; after < 10; after++) {
                    String text = "a".repeat(before) + odd + "z".repeat(after);
                    assertThat(Item.fromBytes(Item.of(text).toBytes()).get(0)).isEqualTo(text);
                    assertThat(Item.fromBytes(Item.of(text, "more follows").toBytes())
                                    .get(0))
                            .isEqualTo(text);
                }
            }
        }
    }

    @Example
    void numbersAreWidenedAndCanonical() {
        assertThat(Item.of(7, (short) 7, 1.5f, BigInteger.TEN))
                .isEqualTo(Item.of(7L, 7L, 1.5, new BigDecimal("10.00")));
        assertThat(Item.of(100L).byteLength()).isEqualTo(1);
        assertThat(Item.of("ab").startsWith(Item.of("a"))).isFalse();
    }

    @Example
    void anUnsupportedComponentIsNamed() {
        assertThatThrownBy(() -> Item.of(Thread.State.NEW))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("Thread$State");
    }

    @Provide
    Arbitrary<List<List<Object>>> manyItems() {
        Arbitrary<List<List<Object>>> ofOneType = Arbitraries.of(kinds())
                .flatMap(kind -> kind.list().ofMaxSize(2).list().ofSize(12));
        return Arbitraries.oneOf(ofOneType, components().list().ofSize(12));
    }

    @Provide
    Arbitrary<List<Object>> components() {
        return Arbitraries.oneOf(kinds()).injectNull(0.05).list().ofMaxSize(4);
    }

    private static List<Arbitrary<Object>> kinds() {
        Arbitrary<Long> longs = Combinators.combine(
                        Arbitraries.longs(), Arbitraries.integers().between(0, 63))
                .as((value, shift) -> value >> shift);
        Arbitrary<Character> chars = Arbitraries.of('\0', '\1', '\2', 'a', 'é', '\u0800', '\ud83d', '\ude00', '\uffff');
        List<Arbitrary<?>> kinds = List.of(
                Arbitraries.of(true, false),
                longs,
                Arbitraries.longs().between(-300, 300),
                Arbitraries.longs().map(Double::longBitsToDouble),
                Arbitraries.of(0.0, -0.0, Double.NaN, Double.NEGATIVE_INFINITY, Double.MIN_VALUE, -1.5),
                Combinators.combine(longs, longs, Arbitraries.integers().between(-200, 200))
                        .as((a, b, scale) -> BigDecimal.valueOf(a, scale).multiply(BigDecimal.valueOf(b))),
                Combinators.combine(
                                Arbitraries.longs().between(-1100, 1100),
                                Arbitraries.integers().between(-1, 2))
                        .as(BigDecimal::valueOf),
                Combinators.combine(longs, Arbitraries.integers().between(0, 999_999_999))
                        .as((seconds, nanos) -> Instant.ofEpochSecond(seconds >> 10, nanos)),
                chars.array(char[].class).ofMaxSize(4).map(String::new),
                Arbitraries.of((byte) 0, (byte) 1, (byte) 2, (byte) -1)
                        .array(byte[].class)
                        .ofMaxSize(4),
                Combinators.combine(longs, longs).as(UUID::new),
                longs.map(EntityClass::new),
                longs.map(Attribute::new),
                longs.map(Index::new));
        List<Arbitrary<Object>> objects = new ArrayList<>();
        kinds.forEach(kind -> objects.add(kind.asGeneric()));
        return objects;
    }

    private static Item item(List<Object> components) {
        return Item.of(components.toArray());
    }

    private static int compare(Object a, Object b) {
        int byType = Comparator.comparingInt((Object value) -> value == null ? -1 : TYPES.indexOf(value.getClass()))
                .compare(a, b);
        if (byType != 0 || a == null) {
            return byType;
        } else if (a instanceof String text) {
            return Arrays.compare(
                    text.codePoints().toArray(), ((String) b).codePoints().toArray());
        } else if (a instanceof byte[] bytes) {
            return Arrays.compareUnsigned(bytes, (byte[]) b);
        } else if (a instanceof UUID id) {
            return Arrays.compareUnsigned(bytes(id), bytes((UUID) b));
        } else if (a instanceof Record) {
            return Long.compare(id(a), id(b));
        }
        @SuppressWarnings("unchecked")
        Comparable<Object> comparable = (Comparable<Object>) a;
        return comparable.compareTo(b);
    }

    private static byte[] bytes(UUID id) {
        return ByteBuffer.allocate(16)
                .putLong(id.getMostSignificantBits())
                .putLong(id.getLeastSignificantBits())
                .array();
    }

    private static long id(Object marker) {
        if (marker instanceof EntityClass type) {
            return type.id();
        }
        return marker instanceof Attribute attribute ? attribute.id() : ((Index) marker).id();
    }
}
