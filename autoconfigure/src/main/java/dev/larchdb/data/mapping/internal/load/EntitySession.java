package dev.larchdb.data.mapping.internal.load;

import dev.larchdb.data.mapping.internal.lifecycle.Callbacks;
import dev.larchdb.data.mapping.internal.link.LinkSide;
import dev.larchdb.data.mapping.internal.link.LinkSource;
import dev.larchdb.data.mapping.internal.model.Binding;
import dev.larchdb.data.mapping.internal.model.Bindings;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.mapping.internal.model.LinkProperty;
import dev.larchdb.data.mapping.internal.model.VersionProperty;
import dev.larchdb.data.mapping.internal.schema.SchemaSync;
import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.eav.internal.write.EntityWriter;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * All that loads and saves need of one snapshot or transaction, for one thread.
 *
 * <p>Within a session an entity is loaded as one object. A template opens one for each call, and so gives fresh
 * objects. Sessions that are given {@link ManagedObjects} share those.
 */
public final class EntitySession {
    private final Keys keys;
    private final EntityReader reader;
    private final LinkSource links;
    private final SchemaSync schema;
    private final Bindings bindings;
    private final LargeHandles largeHandles;
    private final Callbacks callbacks;
    private final @Nullable ManagedObjects managed;
    private Catalog catalog;
    private @Nullable EntityLoader loader;
    private @Nullable EntityWriter writer;

    EntitySession(
            Keys keys,
            LinkSource links,
            SchemaSync schema,
            Bindings bindings,
            LargeHandles largeHandles,
            Callbacks callbacks,
            @Nullable ManagedObjects managed) {
        this.keys = keys;
        this.reader = new EntityReader(keys);
        this.links = links;
        this.schema = schema;
        this.bindings = bindings;
        this.largeHandles = largeHandles;
        this.callbacks = callbacks;
        this.managed = managed;
        this.catalog = Catalog.of(keys);
    }

    /** Takes up the changes to the stored schema that the transaction has made or undone. */
    public void refresh() {
        catalog = Catalog.of(keys);
    }

    /** Returns a session with objects of its own on the data as it is now, which later writes do not change. */
    public EntitySession frozen() {
        return new EntitySession(keys.frozen(), links, schema, bindings, largeHandles, callbacks, managed);
    }

    /** Forgets the objects that have been loaded, so that later loads make new ones. */
    public void clear() {
        loader = null;
    }

    public Keys keys() {
        return keys;
    }

    public EntityReader reader() {
        return reader;
    }

    public EntityLoader loader() {
        if (loader == null) {
            loader = new EntityLoader(this, reader, managed);
        }
        return loader;
    }

    /** Only a session on a transaction has a writer. */
    public EntityWriter writer() {
        if (writer == null) {
            writer = new EntityWriter((KeyEditor) keys);
        }
        return writer;
    }

    /** Returns what the lazy links of this session's objects read through, during the session and after it. */
    public LinkSource links() {
        return links;
    }

    public LargeHandles largeHandles() {
        return largeHandles;
    }

    public Callbacks callbacks() {
        return callbacks;
    }

    public Binding binding(EntityModel<?> model) {
        return bindings.of(model, catalog);
    }

    /** Makes a class storable in this session's transaction, which may have begun before the class was met. */
    public void define(EntityModel<?> model, Transaction transaction) {
        if (!binding(model).complete) {
            schema.define(model, transaction);
            refresh();
        }
    }

    public boolean exists(EntityModel<?> model, Object storedId) {
        StoredType stored = binding(model).stored;
        return stored != null && reader.exists(stored, storedId);
    }

    public long count(EntityModel<?> model) {
        StoredType stored = binding(model).stored;
        return stored == null ? 0 : reader.count(stored);
    }

    /** Reads one property of a row. */
    @Nullable
    Row row(EntityModel<?> model, Object storedId, Accessor only) {
        Binding binding = binding(model);
        return binding.stored == null ? null : reader.load(binding.stored, storedId, binding.only(only));
    }

    public LinkSide side(LinkProperty link, Object ownerId) {
        return new LinkSide(keys, reader, this::binding, link, ownerId);
    }

    /** Returns the stored version of an entity, or null if it has none or does not exist. */
    public @Nullable Long storedVersion(EntityModel<?> model, Object storedId) {
        VersionProperty version = Objects.requireNonNull(model.version);
        Row row = row(model, storedId, version.accessor());
        return row == null ? null : version.claim(binding(model).get(row, version.accessor()));
    }
}
