package dev.larchdb.engine.structure;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.error.ReadOnlyException;
import dev.larchdb.engine.item.Index;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.ItemSpace;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class BinaryLargeObjectTest extends ModelContract<Map<Item, byte[]>> {
    // One name continues another with what looks like the number of a chunk.
    private static final List<Item> NAMES = List.of(Item.of("a"), Item.of("a", 0), Item.of("a", new Index(0)));

    @Override
    protected Map<Item, byte[]> emptyModel() {
        return new TreeMap<>();
    }

    @Override
    protected Map<Item, byte[]> copy(Map<Item, byte[]> model) {
        return new TreeMap<>(model);
    }

    @Override
    protected void step(Transaction tx, Map<Item, byte[]> model, Random random) {
        Item name = any(random, NAMES);
        BinaryLargeObject object = BinaryLargeObject.of(tx, name);
        byte[] old = model.getOrDefault(name, new byte[0]);
        byte[] bytes = new byte[any(random, List.of(0, 1, 1023, 1024, 1025, 3000, 70_000))];
        random.nextBytes(bytes);
        int position = random.nextBoolean() ? random.nextInt(old.length + 1) : old.length / 1024 * 1024;
        try {
            switch (random.nextInt(8)) {
                case 0 -> model.put(name, write(object.outputStream(), new byte[0], 0, bytes));
                case 1 -> model.put(name, write(object.appendStream(), old, old.length, bytes));
                case 2 -> model.put(name, write(object.outputStream(position), old, position, bytes));
                case 3 -> {
                    assertThat(object.copyFrom(new ByteArrayInputStream(bytes))).isEqualTo(bytes.length);
                    model.put(name, bytes);
                }
                case 4 -> {
                    object.truncate(position);
                    model.computeIfPresent(name, (key, value) -> Arrays.copyOf(value, position));
                }
                case 5 -> assertThat(object.delete()).isEqualTo(model.remove(name) != null);
                case 6 -> {
                    object.set(bytes);
                    model.put(name, bytes);
                }
                default -> assertReads(object, old, position, random.nextInt(2000));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    protected void assertSame(ItemSpace space, Map<Item, byte[]> model) {
        assertThat(BinaryLargeObject.names(space)).containsExactlyElementsOf(model.keySet());
        for (Item name : NAMES) {
            BinaryLargeObject object = BinaryLargeObject.of(space, name);
            byte[] expected = model.getOrDefault(name, new byte[0]);
            assertThat(object.exists()).isEqualTo(model.containsKey(name));
            assertThat(object.length()).isEqualTo(expected.length);
            assertThat(object.inputStream()).hasBinaryContent(expected);
        }
    }

    @Test
    void isWrittenAndReadLikeAFile() throws IOException {
        InputStream upload = new ByteArrayInputStream("GIF89a....".getBytes(UTF_8));
        try (Transaction tx = db.begin()) {
            BinaryLargeObject cover = BinaryLargeObject.of(tx, Item.of("covers", 42));
            cover.copyFrom(upload);
            try (OutputStream out = cover.outputStream(3)) {
                out.write("87a".getBytes(UTF_8));
            }
            cover.truncate(6);
            tx.commit();
        }
        try (Snapshot snapshot = db.snapshot();
                InputStream in =
                        BinaryLargeObject.of(snapshot, Item.of("covers", 42)).inputStream(2)) {
            assertThat(in).hasContent("F87a");
        }
    }

    @Test
    void aSourceThatFailsLeavesTheOldContent() {
        db.write(tx -> {
            BinaryLargeObject object = BinaryLargeObject.of(tx, Item.of("a"));
            object.set(new byte[] {1, 2});
            InputStream broken =
                    new SequenceInputStream(new ByteArrayInputStream(new byte[200_000]), new InputStream() {
                        @Override
                        public int read() throws IOException {
                            throw new IOException("The upload broke off.");
                        }

                        @Override
                        public int read(byte[] target, int offset, int length) throws IOException {
                            return read();
                        }
                    });

            assertThatThrownBy(() -> object.copyFrom(broken)).isInstanceOf(IOException.class);
            assertThat(object.inputStream()).hasBinaryContent(new byte[] {1, 2});
        });
    }

    @Test
    void anInputStreamKeepsTheContentThatItWasOpenedOn() throws IOException {
        byte[] content = new byte[200_000];
        new Random(1).nextBytes(content);
        byte[] tail = Arrays.copyOfRange(content, 10, content.length);
        try (Transaction tx = db.begin()) {
            BinaryLargeObject object = BinaryLargeObject.of(tx, Item.of("a"));
            object.set(content);

            assertThat(object.copyFrom(object.inputStream(10))).isEqualTo(tail.length);
            try (InputStream in = object.inputStream();
                    OutputStream out = object.appendStream()) {
                assertThat(in.transferTo(out)).isEqualTo(tail.length);
            }
            assertThat(object.inputStream(tail.length)).hasBinaryContent(tail);
        }
    }

    @Test
    void theCommitTakesWhatOpenStreamsHold() throws IOException {
        try (Transaction tx = db.begin();
                OutputStream out = BinaryLargeObject.of(tx, Item.of("a")).outputStream();
                Writer text = CharacterLargeObject.of(tx, Item.of("a")).writer()) {
            out.write(new byte[100_000]);
            text.write("Pier");
            tx.commit();
        }
        try (Snapshot snapshot = db.snapshot()) {
            assertThat(BinaryLargeObject.of(snapshot, Item.of("a")).length()).isEqualTo(100_000);
            assertThat(CharacterLargeObject.of(snapshot, Item.of("a")).length()).isEqualTo(4);
        }
    }

    @Test
    void aStreamThatWasRolledBackWritesNoMore() throws IOException {
        try (Transaction tx = db.begin()) {
            BinaryLargeObject object = BinaryLargeObject.of(tx, Item.of("a"));
            Transaction.Savepoint before = tx.savepoint();
            OutputStream out = object.outputStream();
            out.write(new byte[100_000]);
            tx.rollbackTo(before);
            out.close();
            assertThat(object.exists()).isFalse();
        }
    }

    @Test
    void appendingStreamsDoNotOverwriteEachOther() throws IOException {
        try (Transaction tx = db.begin()) {
            BinaryLargeObject object = BinaryLargeObject.of(tx, Item.of("a"));
            try (OutputStream last = object.appendStream();
                    OutputStream first = object.appendStream()) {
                last.write("two".getBytes(UTF_8));
                first.write("one".getBytes(UTF_8));
            }
            assertThat(object.inputStream()).hasContent("onetwo");
        }
    }

    @Test
    void refusesWhatItCannotDo() throws IOException {
        try (Transaction tx = db.begin();
                Snapshot snapshot = db.snapshot()) {
            BinaryLargeObject object = BinaryLargeObject.of(tx, Item.of("a"));

            assertThatThrownBy(() -> object.outputStream(1)).hasMessageContaining("whose length is 0");
            assertThat(object.exists()).isFalse();
            assertThatThrownBy(() -> object.inputStream(-1)).isInstanceOf(IllegalArgumentException.class);
            assertThatThrownBy(() -> BinaryLargeObject.of(tx, Item.of("n".repeat(900))))
                    .hasMessageContaining("the limit is 800");
            assertThatThrownBy(
                            () -> BinaryLargeObject.of(snapshot, Item.of("a")).outputStream())
                    .isInstanceOf(ReadOnlyException.class);
            OutputStream out = object.outputStream();
            out.close();
            assertThatThrownBy(() -> out.write(1)).isInstanceOf(IOException.class);
        }
    }

    private static byte[] write(OutputStream stream, byte[] old, int position, byte[] bytes) throws IOException {
        try (stream) {
            int singly = Math.min(bytes.length, 3);
            for (int i = 0; i < singly; i++) {
                stream.write(bytes[i]);
            }
            stream.write(bytes, singly, bytes.length - singly);
        }
        byte[] result = Arrays.copyOf(old, Math.max(old.length, position + bytes.length));
        System.arraycopy(bytes, 0, result, position, bytes.length);
        return result;
    }

    private static void assertReads(BinaryLargeObject object, byte[] content, int position, int skip)
            throws IOException {
        try (InputStream in = object.inputStream(position);
                InputStream expected = new ByteArrayInputStream(content, position, content.length - position)) {
            assertThat(in.read()).isEqualTo(expected.read());
            assertThat(in.skip(skip)).isEqualTo(expected.skip(skip));
            assertThat(in.read()).isEqualTo(expected.read());
            assertThat(in.available()).isEqualTo(expected.available());
            assertThat(in.readNBytes(1500)).isEqualTo(expected.readNBytes(1500));
            assertThat(in.read()).isEqualTo(expected.read());
        }
    }
}
