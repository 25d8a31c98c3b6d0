package dev.larchdb.data.mapping.internal.load;

import dev.larchdb.data.mapping.internal.lifecycle.Callbacks;
import dev.larchdb.data.mapping.internal.link.DatabaseAddress;
import dev.larchdb.data.mapping.internal.link.LinkSide;
import dev.larchdb.data.mapping.internal.link.LinkSource;
import dev.larchdb.data.mapping.internal.model.Bindings;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.mapping.internal.model.LinkProperty;
import dev.larchdb.data.mapping.internal.model.MappingReader;
import dev.larchdb.data.mapping.internal.model.Models;
import dev.larchdb.data.mapping.internal.schema.SchemaSync;
import dev.larchdb.data.mapping.internal.tracking.Baselines;
import dev.larchdb.data.transaction.internal.DatabaseAccess;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.PathResolver;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.ItemSpace;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Opens the sessions of one reader's classes on one database, in the present or as of one commit. */
public final class EntitySessions implements LinkSource {
    private final DatabaseAccess access;
    private final SchemaSync schema;
    private final Bindings bindings;
    private final Bindings pastBindings;
    private final LargeHandles largeHandles;
    private final AtomicReference<Callbacks> callbacks;

    /** The past has its own, so that saving one of its entities writes all that it owns. */
    private final Baselines baselines = new Baselines();

    public EntitySessions(LarchDatabase database, MappingReader reader) {
        // Its own, so that reading the past never starts the migrations.
        DatabaseAccess today = new DatabaseAccess(database);
        this.access = new DatabaseAccess(database);
        this.callbacks = new AtomicReference<>(Callbacks.NONE);
        this.schema =
                new SchemaSync(access, new Models(reader), () -> callbacks().validates());
        this.bindings = Bindings.ofPresent();
        this.pastBindings = Bindings.ofPast(() -> today.read(space -> Catalog.of(Keys.of(space))));
        this.largeHandles = new LargeHandles(this, bindings);
        DatabaseAddress.offer(this);
    }

    private EntitySessions(EntitySessions origin, DatabaseAccess past) {
        this.access = past;
        this.callbacks = origin.callbacks;
        this.schema = origin.schema;
        this.bindings = origin.pastBindings;
        this.pastBindings = origin.pastBindings;
        this.largeHandles = new LargeHandles(this, bindings);
    }

    public EntitySession open(ItemSpace space) {
        return new EntitySession(Keys.of(space), this, schema, bindings, largeHandles, callbacks(), null);
    }

    /** Opens a session that makes no object which a holder has already, and gives it those that it makes. */
    public EntitySession open(Keys keys, ManagedObjects holder) {
        return new EntitySession(keys, this, schema, bindings, largeHandles, callbacks(), holder);
    }

    @Override
    public EntitySessions asOf(long commit) {
        return new EntitySessions(this, access.asOf(commit));
    }

    public EntitySessions asOf(Instant time) {
        return new EntitySessions(this, access.asOf(time));
    }

    public SchemaSync schema() {
        return schema;
    }

    public void setCallbacks(Callbacks value) {
        callbacks.set(value);
    }

    /** Returns what the properties of a class mean in a schema, or null if that is from before the class was stored. */
    public @Nullable PathResolver resolver(EntityModel<?> model, Catalog catalog) {
        return bindings.resolver(model, catalog);
    }

    @Override
    public DatabaseAccess access() {
        return access;
    }

    @Override
    public <T> EntityModel<T> model(Class<T> type) {
        return schema.model(type);
    }

    @Override
    public boolean knows(Class<?> type) {
        return schema.knows(type);
    }

    @Override
    public Baselines baselines() {
        return baselines;
    }

    @Override
    public <R> R read(LinkProperty link, Object ownerId, Function<LinkSide, R> question) {
        return access.read(space -> question.apply(open(space).side(link, ownerId)));
    }

    @Override
    public <T> @Nullable T loadTarget(EntityModel<T> model, Object id, @Nullable LinkProperty link) {
        return access.<@Nullable T>read(space -> link != null
                ? model.type().cast(open(space).loader().target(link, id))
                : open(space).loader().entity(model, id));
    }

    @Override
    public void loadMembers(
            LinkProperty link,
            Object ownerId,
            @Nullable Object owner,
            List<Object> ids,
            BiConsumer<Object, Object> action) {
        access.read(space -> {
            EntityLoader loader = open(space).loader();
            if (owner != null) {
                loader.know(link.owner, ownerId, owner);
            }
            loader.targets(link, ids, action);
            return loader;
        });
    }

    private Callbacks callbacks() {
        return Objects.requireNonNull(callbacks.get());
    }
}
