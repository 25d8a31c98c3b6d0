package dev.larchdb.engine.transfer.internal;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.internal.write.EntityWriter;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.error.BrokenLinkException;
import dev.larchdb.engine.error.DuplicateValueException;
import dev.larchdb.engine.error.NoSuchEntityException;
import dev.larchdb.engine.error.SchemaException;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.json.internal.Spelling;
import dev.larchdb.engine.structure.internal.StructureCheck;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/** Adds records to a database in one commit and in bounded memory. It replaces nothing, and a failure changes nothing. */
public final class Loader {
    static final String END = "$end";

    private static final List<String> TAGS = List.of(
            Contents.HEADER,
            END,
            MetaRecords.SCHEMA,
            MetaRecords.SEQUENCE,
            MetaRecords.COUNTER,
            MetaRecords.MIGRATION,
            EntityRecords.LINKS,
            ObjectRecords.OBJECT,
            GlobalRecords.GLOBAL,
            KeyRecords.ITEM,
            KeyRecords.KEY);

    private final Transaction tx;
    private final KeyEditor editor;
    private final EntityWriter writer;
    private final EntityImporter entities;
    private final ObjectRecords objects;
    private final KeyRecords keys;
    private final Map<EntityDefinition, Located> undefined = new LinkedHashMap<>();
    private long count;

    private Loader(Transaction tx, RecordSource source, Spelling spelling) {
        this.tx = tx;
        this.editor = KeyEditor.of(tx);
        this.writer = new EntityWriter(editor);
        this.entities = new EntityImporter(editor, writer, spelling, source);
        this.objects = new ObjectRecords(editor, writer);
        this.keys = new KeyRecords(tx);
    }

    /**
     * Loads records, and returns how many there were.
     *
     * @param spelling {@link Spelling#EXACT} for what was exported
     * @param note goes into the commit
     */
    public static long load(
            LarchDatabase db, RecordSource source, Spelling spelling, String note, LongConsumer progress) {
        TransactionOptions bulk = TransactionOptions.defaults().bulk(true);
        try {
            return db.writeAndGet(bulk, tx -> {
                tx.setNote(note);
                Loader loader = new Loader(tx, source, spelling);
                return loader.writer.restore(() -> loader.loadAll(source, progress));
            });
        } catch (BrokenLinkException dangling) {
            // Remembering where each link came from would take memory, so the culprit is sought in a second run.
            try (Transaction tx = db.begin(bulk)) {
                Loader loader = new Loader(tx, source, spelling);
                loader.writer.restore(() -> loader.blame(source, progress));
            }
            throw dangling;
        }
    }

    private long loadAll(RecordSource source, LongConsumer progress) {
        source.forEach(record -> {
            String tag = tagOf(record);
            if (!tag.equals(MetaRecords.SCHEMA)) {
                define();
            }
            if (!tag.equals(END)) {
                attempt(record, () -> load(tag, record));
            }
            if (!tag.equals(END) && !tag.equals(Contents.HEADER)) {
                progress.accept(++count);
            }
        });
        define();
        objects.finish();
        if (keys.loadedVerbatim()) {
            new StructureCheck().check(editor, problem -> {
                throw new BadInputException("keys", problem);
            });
        }
        return count;
    }

    private long blame(RecordSource source, LongConsumer progress) {
        loadAll(source, progress);
        source.forEach(record -> {
            if (tagOf(record).isEmpty() || record.json().has(EntityRecords.LINKS)) {
                attempt(record, () -> entities.requireTargets(record));
            }
        });
        return count;
    }

    private void load(String tag, Located record) {
        JsonNode json = record.json();
        switch (tag) {
            case Contents.HEADER -> Contents.requireKnownVersion(json);
            case MetaRecords.SCHEMA -> undefined.put(MetaRecords.definition(json), record);
            case MetaRecords.SEQUENCE -> MetaRecords.loadSequence(editor, json);
            case MetaRecords.COUNTER -> MetaRecords.loadCounter(editor, json);
            case MetaRecords.MIGRATION -> MetaRecords.loadMigration(editor, json);
            case ObjectRecords.OBJECT -> objects.load(record);
            case GlobalRecords.GLOBAL -> GlobalRecords.load(tx, json);
            case KeyRecords.ITEM -> keys.loadItem(json);
            case KeyRecords.KEY -> keys.loadKey(json);
            default -> entities.load(record);
        }
    }

    /** Defines types together, since they may link to each other. A refusal starts with the name of its type. */
    private void define() {
        if (undefined.isEmpty()) {
            return;
        }
        try {
            Schema.of(tx).define(undefined.keySet().toArray(EntityDefinition[]::new));
        } catch (SchemaException | DuplicateValueException | BrokenLinkException e) {
            String message = String.valueOf(e.getMessage());
            Comparator<EntityDefinition> namedFirst = Comparator.comparingInt(type -> {
                Matcher name = Pattern.compile("\\b" + Pattern.quote(type.name()) + "\\b")
                        .matcher(message);
                return name.find() ? name.start() : Integer.MAX_VALUE;
            });
            throw Objects.requireNonNull(undefined.get(Collections.min(undefined.keySet(), namedFirst)))
                    .refuse(e);
        }
        undefined.clear();
    }

    /** Returns the field that tells a record's kind, which is empty for a row. */
    static String tagOf(Located record) {
        for (String tag : TAGS) {
            if (record.json().has(tag)) {
                return tag;
            }
        }
        return "";
    }

    private static void attempt(Located record, Runnable work) {
        try {
            work.run();
        } catch (IllegalArgumentException | SchemaException | NoSuchEntityException | BrokenLinkException e) {
            throw record.refuse(e);
        }
    }
}
