package dev.larchdb.engine.cli.internal.salvage;

import dev.larchdb.engine.Durability;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.internal.salvage.KeyRescue;
import dev.larchdb.engine.internal.seal.UserKey;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.internal.storage.Remains;
import dev.larchdb.engine.internal.storage.file.NewDirectory;
import dev.larchdb.engine.json.internal.Spelling;
import dev.larchdb.engine.transfer.internal.KeyCopy;
import dev.larchdb.engine.transfer.internal.Loader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/**
 * The result of a rescue.
 *
 * @param commit the commit whose state was rescued
 * @param losses what is missing from it, and which later commits are
 */
public record Salvage(long commit, List<String> losses) {
    /** Fills an empty database with all that can be read, with true inverses and indexes. */
    public static Salvage run(Remains remains, LarchDatabase target, LongConsumer progress) {
        return NewDirectory.scratch(directory -> {
            LarchOptions options = LarchOptions.at(directory)
                    .cacheSize(target.options().cacheSize() / 2)
                    .durability(Durability.ASYNC);
            if (target.options().isEncrypted()) {
                options = options.encryptionKey(UserKey.generate());
            }
            try (LarchDatabase scratch = LarchDatabase.open(options)) {
                List<String> losses = new ArrayList<>();
                KeyRescue.Result rescued = scratch.writeAndGet(
                        TransactionOptions.defaults().bulk(true),
                        tx -> rescue(remains, KeyEditor.of(tx), losses::add, progress));
                String note = "Salvage of commit " + rescued.commit();
                try (Snapshot keys = scratch.snapshot()) {
                    if (rescued.missing().isEmpty()) {
                        KeyCopy.copy(keys, target, note, progress);
                    } else {
                        Survivors survivors = new Survivors(keys);
                        survivors.survey(losses::add);
                        Loader.load(target, survivors, Spelling.EXACT, note, progress);
                    }
                }
                return new Salvage(rescued.commit(), losses.stream().distinct().toList());
            }
        });
    }

    private static KeyRescue.Result rescue(
            Remains remains, KeyEditor editor, Consumer<String> losses, LongConsumer progress) {
        KeyRescue.Result rescued = new KeyRescue(remains).into(editor, progress);
        long first = rescued.commit() + 1;
        if (first <= rescued.lastKnown()) {
            losses.accept(
                    first == rescued.lastKnown()
                            ? "Commit " + first + "."
                            : "The commits " + first + " to " + rescued.lastKnown() + ".");
        }
        if (!remains.isVouchedFor()) {
            losses.accept("Any commits after " + Math.max(rescued.commit(), rescued.lastKnown())
                    + ": the manifest, which would tell of them, is damaged or missing.");
        }
        new Fragments(editor, rescued.missing(), losses).remove();
        if (rescued.missing().touches(Space.LINK.key().toBytes())) {
            Survivors.relink(editor);
        }
        return rescued;
    }
}
