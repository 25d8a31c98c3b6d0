package dev.larchdb.data.mapping;

import static dev.larchdb.data.annotation.Cascade.DELETE;
import static dev.larchdb.data.annotation.Cascade.SAVE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.template.WithTemplate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;

/** Random edits, saves and nested rollbacks leave lazy collections equal to plain ones that had the same edits. */
class CollectionModelTest extends WithTemplate {
    @Entity
    record Tag(@Id Long id) {}

    @Entity
    record Part(@Id Long id, @Version Long version, int number) {}

    @Entity
    static class Holder {
        @Id
        Long id;

        @Version
        Long version;

        @Link
        Set<Tag> set = new HashSet<>();

        @Link
        List<Tag> list = new ArrayList<>();

        @Link(owned = true)
        Set<Part> ownedSet = new HashSet<>();

        @Link(owned = true)
        List<Part> ownedList = new ArrayList<>();

        @Inverse(
                value = "holder",
                cascade = {SAVE, DELETE},
                orderBy = "number desc")
        List<Note> noteList = new ArrayList<>();

        @Inverse(
                value = "keeper",
                cascade = {SAVE, DELETE})
        Set<Note> noteSet = new HashSet<>();
    }

    @Entity
    record Note(
            @Id Long id,
            @Version Long version,
            int number,
            @Link Ref<Holder> holder,
            @Link Holder keeper) {}

    private final List<Tag> tags =
            template.saveAll(LongStream.rangeClosed(1, 5).mapToObj(Tag::new).toList());
    private Random random;
    private Holder actual;
    private Holder expected;
    private int parts;

    @Test
    void lazyCollectionsBehaveAsPlainOnes() {
        template.register(Holder.class);
        for (int seed = 0; seed < 200; seed++) {
            random = new Random(seed);
            actual = new Holder();
            expected = new Holder();
            steps(25, 0, "seed " + seed);
            template.save(actual);

            compare(reload(actual), "seed " + seed);
            assertThat(template.count(Part.class))
                    .as("seed " + seed)
                    .isEqualTo(expected.ownedSet.size() + expected.ownedList.size());
            assertThat(reload(actual).noteList)
                    .isSortedAccordingTo(Comparator.comparing(Note::number).reversed());
            long notes = template.count(Note.class);
            template.delete(actual);
            assertThat(notes - template.count(Note.class))
                    .as("seed " + seed)
                    .isEqualTo(expected.noteList.size() + expected.noteSet.size());
        }
        assertThat(database.verify()).isEmpty();
    }

    private void steps(int count, int depth, String seed) {
        for (int i = 0; i < count; i++) {
            switch (random.nextInt(10)) {
                case 0, 1 -> template.save(actual);
                case 2 -> {
                    if (depth < 2) {
                        rolledBack(() -> steps(8, depth + 1, seed));
                    }
                }
                case 3 -> editTags(holder -> holder.set);
                case 4, 5 -> editTags(holder -> holder.list);
                case 6 -> editParts(holder -> holder.ownedSet);
                case 7 -> editNotes(holder -> holder.noteList);
                case 8 -> editNotes(holder -> holder.noteSet);
                default -> editParts(holder -> holder.ownedList);
            }
            compare(actual, seed);
        }
    }

    private void editTags(Function<Holder, Collection<Tag>> property) {
        Tag tag = tags.get(random.nextInt(tags.size()));
        int choice = random.nextInt(10);
        Function<Collection<Tag>, Object> edit = members -> switch (choice) {
            case 0, 1 -> members.remove(tag);
            case 2 -> members.retainAll(tags.subList(1, 5));
            case 3 -> removeWhileIterating(members, tag);
            case 4 -> {
                if (members instanceof List<Tag> list) {
                    Collections.reverse(list);
                }
                yield members.contains(tag);
            }
            default -> members.add(tag);
        };
        assertThat(edit.apply(property.apply(actual))).isEqualTo(edit.apply(property.apply(expected)));
    }

    private static int removeWhileIterating(Collection<Tag> members, Tag tag) {
        for (Iterator<Tag> each = members.iterator(); each.hasNext(); ) {
            if (each.next().equals(tag)) {
                each.remove();
            }
        }
        return members.size();
    }

    private void editParts(Function<Holder, Collection<Part>> property) {
        Part fresh = new Part(null, null, parts++);
        boolean add = random.nextInt(3) > 0;
        for (Holder holder : List.of(actual, expected)) {
            if (add) {
                property.apply(holder).add(fresh);
            } else {
                property.apply(holder).removeIf(part -> part.number() % 3 == fresh.number() % 3);
            }
        }
    }

    private void editNotes(Function<Holder, Collection<Note>> property) {
        Note fresh = new Note(null, null, parts++, null, null);
        boolean add = random.nextInt(3) > 0;
        for (Holder holder : List.of(actual, expected)) {
            if (add) {
                property.apply(holder).add(fresh);
            } else {
                property.apply(holder).removeIf(note -> note.number() % 3 == fresh.number() % 3);
            }
        }
    }

    private static List<Integer> sortedNumbers(Collection<Note> notes) {
        return notes.stream().map(Note::number).sorted().toList();
    }

    private void compare(Holder holder, String seed) {
        assertThat(sortedNumbers(holder.noteList)).as(seed).isEqualTo(sortedNumbers(expected.noteList));
        assertThat(sortedNumbers(holder.noteSet)).as(seed).isEqualTo(sortedNumbers(expected.noteSet));
        assertThat(List.copyOf(holder.set)).as(seed).containsExactlyInAnyOrderElementsOf(expected.set);
        assertThat(List.copyOf(holder.list)).as(seed).isEqualTo(expected.list);
        assertThat(numbers(holder.ownedSet)).as(seed).containsExactlyInAnyOrderElementsOf(numbers(expected.ownedSet));
        assertThat(numbers(holder.ownedList)).as(seed).isEqualTo(numbers(expected.ownedList));
        assertThat(List.of(holder.set.size(), holder.list.size(), holder.ownedSet.size()))
                .as(seed)
                .containsExactly(expected.set.size(), expected.list.size(), expected.ownedSet.size());
    }

    private static List<Integer> numbers(Collection<Part> parts) {
        return parts.stream().map(Part::number).toList();
    }
}
