package dev.larchdb.data.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.springframework.core.io.ClassPathResource;

/** A statement for each production of JPQL's grammar, and for each spelling that is Hibernate's own. */
class GrammarTest {
    private static final Pattern PARAMETER = Pattern.compile("(?<=\\s|\\()(?::([a-z]\\w*)|\\?(\\d))");
    private static final Map<String, Object> ARGUMENTS = new HashMap<>(Map.of(
            "1",
            2,
            "2",
            "a",
            "whole",
            2,
            "text",
            "a",
            "pattern",
            "a!%%",
            "escape",
            '!',
            "texts",
            List.of("a", "b"),
            "none",
            List.of(),
            "genre",
            Store.Genre.ROCK,
            "type",
            Store.Song.class));

    static {
        ARGUMENTS.putAll(Map.of(
                "types",
                List.of(Store.Song.class, Store.Speech.class),
                "album",
                new Question.Key(Store.Album.class, 2),
                "track",
                new Question.Key(Store.Track.class, 2),
                "date",
                LocalDate.of(2024, 1, 30),
                "truth",
                true,
                "price",
                new BigDecimal("0.50"),
                "address",
                new Store.Address("a", 1)));
        ARGUMENTS.put("nothing", null);
    }

    @Test
    void eachProductionGivesHibernatesResult() throws IOException {
        List<String> refusals = new ArrayList<>();
        try (Panel panel = new Panel(Long.getLong("larch.seed", 1))) {
            for (Question question : questions()) {
                if (question.modifies()) {
                    panel.begin();
                }
                Answer answer = panel.ask(question);
                if (answer.refused()) {
                    refusals.add(question + "\n  " + answer);
                }
                if (question.modifies()) {
                    RandomStatements.contents().forEach(panel::ask);
                    panel.ask(new Question("select p.id, p.name, index(t), t from Playlist p left join p.tracks t"));
                    panel.end(false);
                }
            }
            assertThat(panel.disagreements()).isEmpty();
            assertThat(refusals).isEmpty();
        }
    }

    private static List<Question> questions() throws IOException {
        return new ClassPathResource("grammar.jpql", GrammarTest.class)
                .getContentAsString(StandardCharsets.UTF_8)
                .lines()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .map(GrammarTest::question)
                .toList();
    }

    private static Question question(String line) {
        Map<String, Object> arguments = new HashMap<>();
        PARAMETER
                .matcher(line)
                .results()
                .map(found -> found.group().substring(1))
                .forEach(name -> arguments.put(name, ARGUMENTS.get(name)));
        String text = line.replace("Store$", Store.class.getName() + "$");
        return new Question(text, arguments, text.lastIndexOf("order by") > text.lastIndexOf("select "));
    }
}
