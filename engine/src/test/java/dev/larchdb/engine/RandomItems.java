package dev.larchdb.engine;

import dev.larchdb.engine.item.Item;
import java.nio.charset.StandardCharsets;
import java.util.Random;

/** Items that strain a tree: runs, shared prefixes of any length, and sizes up to the limit. */
public final class RandomItems {
    private final Random random;
    private long run;

    public RandomItems(Random random) {
        this.random = random;
    }

    /** Returns a row's number followed by text that hardly compresses. */
    public static Item noise(Random random, long row, int length) {
        byte[] text = new byte[length];
        random.nextBytes(text);
        for (int i = 0; i < length; i++) {
            text[i] = (byte) ((text[i] & 0x3F) + 0x30);
        }
        return Item.of(row, new String(text, StandardCharsets.US_ASCII));
    }

    public Item item() {
        long group = random.nextInt(6);
        return switch (random.nextInt(8)) {
            case 0 -> Item.of(group, "run", run++);
            case 1 -> Item.of(group, "down", -run++);
            case 2 -> Item.of(group, "p".repeat(1900), (long) random.nextInt(300));
            case 3 -> Item.of(group, "long", (long) random.nextInt(200), "x".repeat(random.nextInt(5) * 505));
            case 4 -> Item.of(group, "p".repeat(random.nextInt(40) * 50));
            case 5 -> random.nextInt(20) == 0 ? prefix() : Item.of(group, "n", (long) random.nextInt(30), run % 7);
            default -> Item.of(group, "n", (long) random.nextInt(3000));
        };
    }

    public Item prefix() {
        Item item = Item.of((long) random.nextInt(6), "n", (long) random.nextInt(30));
        Item source = random.nextBoolean() ? item : item();
        return source.prefix(
                Math.min(source.size(), random.nextInt(12) == 0 ? random.nextInt(2) : 2 + random.nextInt(2)));
    }
}
