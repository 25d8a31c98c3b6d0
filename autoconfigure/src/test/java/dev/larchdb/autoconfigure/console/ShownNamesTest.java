package dev.larchdb.autoconfigure.console;

import static dev.larchdb.autoconfigure.console.MockConsole.each;
import static dev.larchdb.autoconfigure.console.MockConsole.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.Entities;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** What the API shows is what it sorts by, filters by and finds. */
class ShownNamesTest {

    private final LarchDatabase database = RecordShop.open();
    private final MockConsole console = new MockConsole(database, Map.of());

    @AfterEach
    void close() {
        database.close();
    }

    @Test
    void aLabelOfTwoAttributesIsFilteredAsTheTextThatIsShown() {
        Random random = new Random(5);
        Supplier<String> text = () -> random.ints(1 + random.nextInt(3), 0, 4)
                .mapToObj(i -> "aAb ".substring(i, i + 1))
                .collect(Collectors.joining());
        Map<String, String> labels = new LinkedHashMap<>();
        database.write(tx -> {
            for (int id = 100; id < 200; id++) {
                Map<String, Object> names = new LinkedHashMap<>();
                List.of("firstName", "lastName")
                        .subList(id % 5 == 0 ? 1 : 0, id % 5 == 1 ? 1 : 2)
                        .forEach(name -> names.put(name, text.get()));
                labels.put(
                        String.valueOf(id),
                        names.values().stream().map(String::valueOf).collect(Collectors.joining(" ")));
                names.put("id", id);
                Entities.of(tx).insert("Customer", names);
                Entities.of(tx).insert("Invoice", Map.of("id", id, "customer", id));
            }
        });
        Map<String, BiPredicate<String, String>> tests = Map.of(
                "is",
                String::equals,
                "isNot",
                (label, wanted) -> !label.equals(wanted),
                "startingWith",
                String::startsWith,
                "containingIgnoreCase",
                (label, wanted) -> label.toLowerCase(Locale.ROOT).contains(wanted.toLowerCase(Locale.ROOT)));
        for (int i = 0; i < 40; i++) {
            String wanted = i % 2 == 0 ? text.get() : labels.get(String.valueOf(100 + i));
            tests.forEach((test, model) -> assertThat(ids(
                            "entities/Invoice",
                            "limit=100",
                            "filter=id:atLeast:100",
                            "filter=customer.$label:" + test + ":" + wanted))
                    .as(test + " '" + wanted + "'")
                    .isEqualTo(labels.keySet().stream()
                            .filter(id -> model.test(labels.get(id), wanted))
                            .toList()));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            entities/Album                   | sort=artist                                  | 1 2 3 4
            entities/Album                   | sort=artist.$label                           | 2 4 3 1
            entities/Invoice                 | sort=customer.$label&limit=3                 | 11 12 1
            entities/Invoice                 | filter=lines.$label:is:21                    | 2
            entities/Invoice                 | filter=date:is:2030-03-02                    | 2
            entities/Invoice                 | filter=date:atMost:2030-03-02                | 1 2
            entities/Invoice                 | filter=date:lessThan:2030-03-02              | 1
            entities/Invoice                 | filter=date:greaterThan:2030-03-11           | 12
            entities/Invoice                 | filter=date:atLeast:2030-03-11               | 11 12
            entities/Invoice                 | filter=date:isNot:2030-03-02&limit=2         | 1 3
            entities/Playlist/1/links/tracks | sort=-milliseconds&offset=1&limit=2          | 59 58
            entities/Album/2/links/tracks    | filter=name:endingWith:0                     | 40 50 60
            entities/Track/1/links/Playlist.tracks | sort=name                              | 1
            """)
    void rowsAreFoundByLabelsAndDaysAlsoInALinksList(String path, String query, String ids) {
        assertThat(ids(path, query.split("&"))).containsExactly(ids.split(" "));
    }

    @Test
    void aPathThatLeadsToOneValueCanBeShown() {
        JsonNode shown = console.get(
                        "entities/Track",
                        "limit=1",
                        "show=album.artist.name",
                        "show=album.artist.$label",
                        "show=lyrics")
                .at("/rows/0/shown");

        assertThat(List.of(
                        shown.at("/0/value").asString(),
                        shown.at("/1/link/label").asString()))
                .containsOnly("Zither Club");
        assertThat(shown.get(2)).isEqualTo(json("{'value': null}"));
        console.request("GET", "/api/entities/Album")
                .parameters("show=tracks.name")
                .send()
                .refused(400, "invalid");
    }

    @Test
    void aSearchGivesExactMatchesFirstAndStopsAtTheReadLimit() {
        assertThat(each(console.get("search", "type=Genre", "q=rock").get("matches"), "/label"))
                .containsExactly("Rock", "Rock and Roll");
        assertThat(each(console.get("search", "type=Track", "q=12", "limit=2").get("matches"), "/id"))
                .containsExactly("12", "112");

        JsonNode limited = new MockConsole(database, Map.of("read-limit", "600")).get("search", "q=noon");
        assertThat(each(limited.get("matches"), "/label")).containsExactly("Noon", "Noon Again");
        assertThat(limited.get("complete").asBoolean()).isFalse();
    }

    @Test
    void anExcerptHoldsJustWhatDiffersAndSplitsNoCharacter() {
        Random random = new Random(9);
        List<String> letters = List.of("a", "b", "🌲", "🌳", "🐲");
        List<String> text =
                new ArrayList<>(random.ints(300, 0, 5).mapToObj(letters::get).toList());
        for (int i = 0; i < 60; i++) {
            text.set(random.nextInt(text.size()), i % 7 == 0 ? "" : letters.get(random.nextInt(5)));
            database.write(tx -> Entities.of(tx).patch("Track", 1, Map.of("lyrics", String.join("", text))));
        }
        JsonNode whole = console.get("entities/Track/1/history", "limit=30", "whole=true")
                .get("revisions");
        JsonNode brief = console.get("entities/Track/1/history", "limit=30").get("revisions");

        assertThat(whole).hasSize(30);
        for (int i = 0; i < whole.size(); i++) {
            JsonNode change = whole.get(i).at("/changes/0");
            assertThat(joined(change, "removed")).isEqualTo(change.get("before").asString());
            assertThat(joined(change, "added")).isEqualTo(change.get("after").asString());
            JsonNode cut = brief.get(i).at("/changes/0");
            assertThat(change.get("after").asString()).contains(joined(cut, "added"));
            assertThat(cut.at("/excerpt/added").asString()).isIn("", "a", "b", "🌲", "🌳", "🐲");
            assertThat(Stream.of("lead", "removed", "trail")
                            .flatMapToInt(part ->
                                    cut.get("excerpt").get(part).asString().codePoints()))
                    .noneMatch(point -> Character.getType(point) == Character.SURROGATE);
        }
    }

    private static String joined(JsonNode change, String middle) {
        return Stream.of("lead", middle, "trail")
                .map(part -> change.get("excerpt").get(part).asString())
                .collect(Collectors.joining());
    }

    private List<String> ids(String path, String... parameters) {
        return each(console.get(path, parameters).get("rows"), "/id");
    }
}
