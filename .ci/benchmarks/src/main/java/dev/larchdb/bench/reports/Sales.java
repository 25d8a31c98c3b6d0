package dev.larchdb.bench.reports;

import dev.larchdb.bench.Scale;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongFunction;
import java.util.stream.LongStream;

/** The rows of a music store with its sales, the same for every store. Ids count from 1. */
final class Sales {
    /** The rows of one entity type, each with its id first. */
    record Sheet(String type, List<String> columns, List<List<Object>> rows) {}

    private static final List<String> WORDS =
            List.of("night", "river", "blue", "love", "stone", "winter", "road", "gold", "rain", "home");

    private final SplittableRandom random = new SplittableRandom(1);
    private final List<Sheet> sheets = new ArrayList<>();

    private Sales() {}

    /** Returns the sheets, each after those that it links to. */
    static List<Sheet> sheets() {
        return new Sales().filled();
    }

    private List<Sheet> filled() {
        int artists = Scale.of(1000);
        int albums = Scale.of(10_000);
        int tracks = Scale.of(100_000);
        int customers = Scale.of(5000);
        int invoices = Scale.of(40_000);
        add("Genre", 25, "name", id -> List.of(id, "Genre " + id));
        add("Artist", artists, "name", id -> List.of(id, "Artist " + id));
        add("Album", albums, "title artist", id -> List.of(id, title(id), any(artists)));
        add(
                "Track",
                tracks,
                "name composer millis price album genre",
                id -> List.of(
                        id,
                        title(id),
                        "Composer " + any(albums),
                        random.nextInt(60_000, 600_000),
                        price(),
                        (id + 9) / 10,
                        any(25)));
        add("Customer", customers, "name country", id -> List.of(id, "Customer " + id, "Country " + any(40)));
        add(
                "Invoice",
                invoices,
                "issued total customer",
                id -> List.of(
                        id,
                        LocalDate.of(2021, 1, 1).plusDays(random.nextInt(1826)),
                        BigDecimal.valueOf(random.nextInt(99, 3000), 2),
                        any(customers)));
        add(
                "InvoiceLine",
                5 * invoices,
                "price quantity invoice track",
                id -> List.of(id, price(), random.nextInt(1, 4), (id + 4) / 5, any(tracks)));
        return sheets;
    }

    private void add(String type, int count, String columns, LongFunction<List<Object>> row) {
        sheets.add(new Sheet(
                type,
                List.of(("id " + columns).split(" ", -1)),
                LongStream.rangeClosed(1, count).mapToObj(row).toList()));
    }

    private long any(int count) {
        return 1L + random.nextInt(count);
    }

    private BigDecimal price() {
        return BigDecimal.valueOf(random.nextInt(10) == 0 ? 199 : 99, 2);
    }

    private String title(long id) {
        return WORDS.get(random.nextInt(WORDS.size())) + " " + WORDS.get(random.nextInt(WORDS.size())) + " " + id;
    }
}
