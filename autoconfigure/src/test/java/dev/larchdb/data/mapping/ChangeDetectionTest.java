package dev.larchdb.data.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.template.WithTemplate;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;

/**
 * An owner's save compares an object with its baseline, a lazy collection remembers its edits, and the engine compares
 * rows. While nobody else writes, all three must see a change exactly where a plain copy of the state shows one.
 */
class ChangeDetectionTest extends WithTemplate {
    @Entity
    static class Box {
        @Id
        Long id;

        @Link(owned = true)
        Part part = new Part();
    }

    record Size(double width, List<String> notes) {}

    @Entity
    static class Part {
        @Id
        Long id;

        @Version
        Long version;

        BigDecimal price;
        byte[] code = {0};
        Size size;
        Map<String, Integer> counts = new LinkedHashMap<>();

        @Link
        Tag main;

        @Link
        Set<Tag> tags = new HashSet<>();

        @Link
        List<Tag> steps = new ArrayList<>();

        String state() {
            return Arrays.asList(
                            price,
                            code[0],
                            size,
                            counts,
                            main,
                            tags.stream().map(Tag::id).sorted().toList(),
                            List.copyOf(steps))
                    .toString();
        }
    }

    @Entity
    record Tag(@Id Long id) {}

    private final Random random = new Random(14);

    @Test
    void aVersionRisesExactlyWhenTheStateHasChanged() {
        List<Tag> tags = template.saveAll(List.of(new Tag(1L), new Tag(2L), new Tag(3L)));
        Box box = template.save(new Box());
        int changes = 0;
        for (int round = 0; round < 1_500; round++) {
            box = random.nextBoolean() ? box : reload(box);
            Part part = box.part;
            String before = part.state();
            long version = part.version;
            long commit = lastCommit();
            for (int edits = random.nextInt(3); edits > 0; edits--) {
                edit(part, pick(tags));
            }
            String after = part.state();

            template.save(random.nextBoolean() ? box : part);

            int step = after.equals(before) ? 0 : 1;
            changes += step;
            assertThat(reload(part).state()).isEqualTo(after);
            assertThat(List.of(part.version, lastCommit()))
                    .as("%s became %s", before, after)
                    .containsExactly(version + step, commit + step);
        }
        assertThat(changes).isBetween(400, 1_100);
    }

    private void edit(Part part, Tag tag) {
        switch (random.nextInt(13)) {
            case 0 -> part.price = pick(Arrays.asList(null, new BigDecimal("1.0"), new BigDecimal("1.00")));
            case 1 -> part.code[0] = (byte) random.nextInt(2);
            case 2 ->
                part.size =
                        new Size(pick(List.of(0.0, -0.0, Double.NaN)), pick(Arrays.asList(null, List.<String>of())));
            case 3 -> part.counts.put(pick(List.of("a", "b")), pick(Arrays.asList(null, 1)));
            case 4 -> part.counts.put("a", part.counts.remove("a"));
            case 5 -> part.main = random.nextBoolean() ? tag : null;
            case 6 -> part.tags.add(tag);
            case 7 -> part.tags.remove(tag);
            case 8 -> part.tags = new HashSet<>(part.tags);
            case 9 -> part.steps.add(tag);
            case 10 -> part.steps.removeAll(List.of(tag));
            case 11 -> Collections.reverse(part.steps);
            default -> part.steps = new ArrayList<>(part.steps);
        }
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
