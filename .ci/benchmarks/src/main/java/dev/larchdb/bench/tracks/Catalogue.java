package dev.larchdb.bench.tracks;

import dev.larchdb.bench.Scale;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.SplittableRandom;
import java.util.concurrent.ThreadLocalRandom;

/** The same tracks for every store: ten to an album and ten to a composer on average, all drawn at random. */
public final class Catalogue {
    /** One track's six values, of which the first three are indexed, and its album's id. */
    record Row(String name, String composer, int millis, long bytes, BigDecimal price, Instant added, long album) {}

    private static final String[] WORDS =
            ("amber blue cold dawn echo field glass harbour iron jade kite light moon north"
                            + " open pine quiet river stone tide under velvet winter yellow")
                    .split(" ", -1);

    private final int tracks;

    public Catalogue(int fullSize) {
        tracks = Scale.of(fullSize);
    }

    /** Folds what a store returned for a track into a number, so that all of it is read and can be compared. */
    static long digest(String name, String composer, int millis, BigDecimal price, Instant added, String album) {
        return name.length()
                + 31L * composer.length()
                + 7L * millis
                + Math.round(100 * price.doubleValue())
                + added.getEpochSecond()
                + album.length();
    }

    public int tracks() {
        return tracks;
    }

    public long randomTrack() {
        return 1L + ThreadLocalRandom.current().nextInt(tracks);
    }

    int albums() {
        return tracks / 10;
    }

    /** Returns the end of the durations, which lie ten apart on average. */
    int maxMillis() {
        return tracks * 10;
    }

    String albumTitle(long album) {
        return words(new SplittableRandom(-album), 2) + " " + album;
    }

    String composer(int number) {
        return WORDS[number % WORDS.length] + " ensemble " + number;
    }

    Row row(long number) {
        SplittableRandom random = new SplittableRandom(number);
        return new Row(
                words(random, 4),
                composer(random.nextInt(albums())),
                random.nextInt(maxMillis()),
                random.nextLong(1_000_000, 20_000_000),
                BigDecimal.valueOf(random.nextInt(49, 300), 2),
                Instant.ofEpochSecond(1_600_000_000L + random.nextInt(100_000_000)),
                1L + random.nextInt(albums()));
    }

    private static String words(SplittableRandom random, int count) {
        StringBuilder text = new StringBuilder(WORDS[random.nextInt(WORDS.length)]);
        for (int i = 1; i < count; i++) {
            text.append(' ').append(WORDS[random.nextInt(WORDS.length)]);
        }
        return text.toString();
    }
}
