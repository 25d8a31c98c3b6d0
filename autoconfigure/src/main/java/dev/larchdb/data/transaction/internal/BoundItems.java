package dev.larchdb.data.transaction.internal;

import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.KeySource;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.Bookmark;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.ItemSpace;
import dev.larchdb.engine.item.MutableItemSpace;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Stream;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/**
 * The database as an item space whose every operation joins the thread's transaction, or else runs on its own. Globals
 * and structures that are made on it do the same, so they can be kept in a field and shared.
 */
public record BoundItems(DatabaseAccess access) implements MutableItemSpace, KeySource {
    @Override
    public <T> T read(Function<Keys, T> work) {
        return access.read(space -> work.apply(Keys.of(space)));
    }

    @Override
    public <T> Stream<T> stream(Function<Keys, Stream<T>> work) {
        return access.stream(space -> work.apply(Keys.of(space)));
    }

    @Override
    public <T> T write(Function<KeyEditor, T> work) {
        return access.write(transaction -> work.apply(KeyEditor.of(transaction)));
    }

    @Override
    public <T> T writeOnce(Function<KeyEditor, T> work) {
        AtomicBoolean ran = new AtomicBoolean();
        return write(editor -> {
            if (ran.getAndSet(true)) {
                throw new ConcurrencyFailureException("Another commit changed the same data while a stream was being"
                        + " stored, so nothing of it was. Open the stream anew, and store it again.");
            }
            return work.apply(editor);
        });
    }

    @Override
    public Keys lasting() {
        return Keys.of(forBookmarks());
    }

    @Override
    public KeyEditor editor() {
        KeyEditor editor = access.write(KeyEditor::of);
        // Committing on close would also store the part that was written before a failure.
        current("An output stream or a writer", "Open it in a @Transactional method, or use copyFrom or set.");
        return editor;
    }

    @Override
    public boolean insert(Item item) {
        return access.write(transaction -> transaction.insert(item));
    }

    @Override
    public boolean delete(Item item) {
        return access.write(transaction -> transaction.delete(item));
    }

    @Override
    public long deleteAll(Item prefix) {
        return access.write(transaction -> transaction.deleteAll(prefix));
    }

    @Override
    public boolean contains(Item item) {
        return access.read(space -> space.contains(item));
    }

    @Override
    public Optional<Item> next(Item item, Item prefix) {
        return access.read(space -> space.next(item, prefix));
    }

    @Override
    public Optional<Item> previous(Item item, Item prefix) {
        return access.read(space -> space.previous(item, prefix));
    }

    @Override
    public Stream<Item> scan(Item from, Item prefix) {
        return access.stream(space -> space.scan(from, prefix));
    }

    @Override
    public Stream<Item> scanBackward(Item prefix) {
        return access.stream(space -> space.scanBackward(prefix));
    }

    @Override
    public Stream<Item> children(Item prefix) {
        return access.stream(space -> space.children(prefix));
    }

    @Override
    public long count(Item prefix) {
        return access.read(space -> space.count(prefix));
    }

    @Override
    public long rank(Item item) {
        return access.read(space -> space.rank(item));
    }

    @Override
    public Optional<Item> itemAt(long rank) {
        return access.read(space -> space.itemAt(rank));
    }

    @Override
    public Optional<Bookmark> bookmark(Item from, Item prefix) {
        return forBookmarks().bookmark(from, prefix);
    }

    private ItemSpace forBookmarks() {
        return current("A bookmark", "Take it in a @Transactional method, or use scan.");
    }

    private ItemSpace current(String what, String advice) {
        ItemSpace current = access.current();
        if (current == null) {
            throw new InvalidDataAccessApiUsageException(
                    what + " lasts only as long as its transaction, and there is none. " + advice);
        }
        return current;
    }
}
