package dev.larchdb.engine.structure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.ItemSpace;
import dev.larchdb.engine.structure.EditableText.Line;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;

class EditableTextTest extends ModelContract<List<Line>> {
    @Override
    protected List<Line> emptyModel() {
        return new ArrayList<>();
    }

    @Override
    protected List<Line> copy(List<Line> model) {
        return new ArrayList<>(model);
    }

    @Override
    protected void step(Transaction tx, List<Line> model, Random random) {
        EditableText text = text(tx);
        String words = random.nextInt(10) == 0 ? "long ".repeat(900) : "line " + random.nextInt(100);
        int gap = random.nextInt(model.size() + 1);
        int choice = random.nextInt(gap == model.size() ? 3 : 9);
        EditableText.Key key = gap == model.size() ? null : model.get(gap).key();
        switch (choice) {
            case 0 -> model.add(new Line(text.append(words), words));
            case 1 -> model.add(gap, new Line(text.insert(gap, words), words));
            case 2 -> {
                List<EditableText.Key> keys = text.insertAll(gap, List.of(words, ""));
                model.addAll(gap, List.of(new Line(keys.get(0), words), new Line(keys.get(1), "")));
            }
            case 3 -> model.add(gap + 1, new Line(text.insertAfter(key, words), words));
            case 4 -> {
                text.replace(key, words);
                model.set(gap, new Line(key, words));
            }
            case 5 -> {
                text.replace(gap, words);
                model.set(gap, new Line(key, words));
            }
            case 6 -> {
                text.delete(gap);
                model.remove(gap);
            }
            default -> {
                assertThat(text.delete(key)).isTrue();
                assertThat(text.delete(key)).isFalse();
                assertThat(text.find(key)).isEmpty();
                assertThat(text.positionOf(key)).isEmpty();
                model.remove(gap);
            }
        }
        if (random.nextInt(100) == 0) {
            text.clear();
            model.clear();
        }
    }

    @Override
    protected void assertSame(ItemSpace space, List<Line> model) {
        EditableText text = text(space);
        assertThat(text.size()).isEqualTo(model.size());
        assertThat(text.lines().toList()).isEqualTo(model);
        assertThat(text.lines(model.size() / 2).toList()).isEqualTo(model.subList(model.size() / 2, model.size()));
        for (int position = 0; position < model.size(); position += 1 + model.size() / 50) {
            assertThat(text.line(position)).isEqualTo(model.get(position));
            assertThat(text.positionOf(model.get(position).key())).hasValue(position);
        }
    }

    @Test
    void aKeyFollowsItsLine() {
        db.write(tx -> {
            EditableText lyrics = EditableText.of(tx, "lyrics");
            EditableText.Key chorus = lyrics.append("Chorus");
            lyrics.insertAll(0, List.of("Intro", "Verse"));
            lyrics.replace(chorus, "Chorus, twice");
            lyrics.delete(0);
            assertThat(lyrics.positionOf(chorus)).hasValue(1);

            assertThat(lyrics.lines().map(Line::text)).containsExactly("Verse", "Chorus, twice");
        });
    }

    @Test
    void keysSurviveAHundredThousandInsertsAtOneSpot() {
        // Always between the two newest lines, which halves the gap each time and leaves no pattern to exploit.
        List<Line> model = insertMany(100_000, size -> size / 2);

        try (Snapshot snapshot = db.snapshot()) {
            assertThat(text(snapshot).line(77_777)).isEqualTo(model.get(77_777));
            assertThat(Keys.of(snapshot).keysRead()).isLessThan(10);
        }
    }

    @Test
    void keysSurviveInsertsAlwaysBeforeOrAlwaysAfterTheNewestLine() {
        insertMany(3_000, size -> Math.min(size, 1));
        db.write(tx -> text(tx).clear());
        insertMany(3_000, size -> Math.max(0, size - 1));
    }

    @Test
    void editsAtDifferentPlacesCommitSideBySide() {
        List<EditableText.Key> keys = db.writeAndGet(tx -> text(tx).insertAll(0, List.of("a", "b", "c", "d")));
        commitSideBySide(db, tx -> text(tx).insertAfter(keys.get(0), "a2"), tx -> {
            text(tx).insertAfter(keys.get(2), "c2");
            text(tx).replace(keys.get(0), "A");
        });

        List<String> lines =
                db.read(snapshot -> text(snapshot).lines().map(Line::text).toList());
        assertThat(lines).containsExactly("A", "a2", "b", "c", "c2", "d");
    }

    @Test
    void refusesPositionsAndKeysThatItLacks() {
        db.write(tx -> {
            EditableText text = text(tx);
            EditableText.Key key = text.append("only");

            assertThatThrownBy(() -> text.line(1)).hasMessageContaining("has 1 lines, and so no position 1");
            assertThatThrownBy(() -> text.insert(2, "x")).isInstanceOf(IndexOutOfBoundsException.class);
            assertThatThrownBy(() -> text.insert(-1, "x")).isInstanceOf(IndexOutOfBoundsException.class);
            assertThatThrownBy(() -> text.replace(new EditableText.Key(-1), "x"))
                    .isInstanceOf(NoSuchElementException.class);
            assertThat(text.lines(5)).isEmpty();
            assertSame(tx, List.of(new Line(key, "only")));
        });
    }

    private List<Line> insertMany(int count, IntUnaryOperator positionForSize) {
        List<Line> model = new ArrayList<>();
        while (model.size() < count) {
            db.write(tx -> {
                for (int i = 0; i < 1_000; i++) {
                    int position = positionForSize.applyAsInt(model.size());
                    String words = Integer.toString(model.size());
                    model.add(position, new Line(text(tx).insert(position, words), words));
                }
            });
        }
        try (Snapshot snapshot = db.snapshot()) {
            assertSame(snapshot, model);
        }
        return model;
    }

    private static EditableText text(ItemSpace space) {
        return EditableText.of(space, "text");
    }
}
