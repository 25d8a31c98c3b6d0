package dev.larchdb.engine.structure;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.ItemSpace;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class CharacterLargeObjectTest extends ModelContract<Map<Item, String>> {
    private static final List<Item> NAMES = List.of(Item.of(), Item.of("a"), Item.of("a", 1));

    @Override
    protected Map<Item, String> emptyModel() {
        return new TreeMap<>();
    }

    @Override
    protected Map<Item, String> copy(Map<Item, String> model) {
        return new TreeMap<>(model);
    }

    @Override
    protected void step(Transaction tx, Map<Item, String> model, Random random) {
        Item name = any(random, NAMES);
        CharacterLargeObject object = CharacterLargeObject.of(tx, name);
        String old = model.getOrDefault(name, "");
        String text = any(random, List.of("a", "🌲é", "\uDC00\0")).repeat(any(random, List.of(0, 1, 512, 9000)));
        int position = random.nextInt(old.length() + 1);
        try {
            switch (random.nextInt(8)) {
                case 0 -> model.put(name, write(object.writer(), "", 0, text));
                case 1 -> model.put(name, write(object.appendWriter(), old, old.length(), text));
                case 2 -> model.put(name, write(object.writer(position), old, position, text));
                case 3 -> {
                    assertThat(object.copyFrom(new StringReader(text))).isEqualTo(text.length());
                    model.put(name, text);
                }
                case 4 -> {
                    object.truncate(position);
                    model.computeIfPresent(name, (key, value) -> value.substring(0, position));
                }
                case 5 -> assertThat(object.delete()).isEqualTo(model.remove(name) != null);
                case 6 -> {
                    object.set(text);
                    model.put(name, text);
                }
                default -> {
                    Reader in = object.reader(position / 2);
                    assertThat(in.skip(position - position / 2)).isEqualTo(position - position / 2);
                    assertThat(in.read()).isEqualTo(position < old.length() ? old.charAt(position) : -1);
                    assertThat(read(in)).isEqualTo(old.substring(Math.min(old.length(), position + 1)));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    protected void assertSame(ItemSpace space, Map<Item, String> model) {
        assertThat(CharacterLargeObject.names(space)).containsExactlyElementsOf(model.keySet());
        assertThat(BinaryLargeObject.names(space)).isEmpty();
        for (Item name : NAMES) {
            CharacterLargeObject object = CharacterLargeObject.of(space, name);
            assertThat(object.exists()).isEqualTo(model.containsKey(name));
            assertThat(object.length()).isEqualTo(model.getOrDefault(name, "").length());
            assertThat(read(object.reader())).isEqualTo(model.getOrDefault(name, ""));
        }
    }

    @Test
    void positionsCountChars() throws IOException {
        try (Transaction tx = db.begin()) {
            CharacterLargeObject notes = CharacterLargeObject.of(tx, Item.of("notes", 42));
            notes.set("Recorded in ");
            try (Writer out = notes.appendWriter()) {
                out.write("São Paulo");
            }

            assertThat(notes.length()).isEqualTo(21);
            assertThat(read(notes.reader(16))).isEqualTo("Paulo");
        }
    }

    private static String write(Writer writer, String old, int position, String text) throws IOException {
        try (writer) {
            writer.write(text);
        }
        return old.substring(0, position) + text + old.substring(Math.min(old.length(), position + text.length()));
    }

    private static String read(Reader reader) {
        try (reader) {
            StringWriter text = new StringWriter();
            reader.transferTo(text);
            return text.toString();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
