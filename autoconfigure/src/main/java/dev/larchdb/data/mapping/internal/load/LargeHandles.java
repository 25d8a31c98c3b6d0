package dev.larchdb.data.mapping.internal.load;

import dev.larchdb.data.mapping.internal.link.LinkSource;
import dev.larchdb.data.mapping.internal.model.Bindings;
import dev.larchdb.data.mapping.internal.model.LargeProperty;
import dev.larchdb.data.transaction.internal.BoundItems;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.internal.write.EntityWriter;
import dev.larchdb.engine.eav.schema.LargeObject;
import dev.larchdb.engine.internal.space.Chunks;
import dev.larchdb.engine.internal.space.Door;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.KeySource;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.structure.BinaryLargeObject;
import dev.larchdb.engine.structure.CharacterLargeObject;
import dev.larchdb.engine.structure.internal.ObjectPlace;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.lang.invoke.MethodHandle;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessResourceFailureException;

/** Makes the handles that the large-object properties of entities hold. */
public final class LargeHandles {
    private static final MethodHandle BINARY =
            Door.toConstructor(BinaryLargeObject.class, KeySource.class, ObjectPlace.class);
    private static final MethodHandle TEXT =
            Door.toConstructor(CharacterLargeObject.class, KeySource.class, ObjectPlace.class);

    private final LinkSource source;
    private final Bindings bindings;

    LargeHandles(LinkSource source, Bindings bindings) {
        this.source = source;
        this.bindings = bindings;
    }

    /** Returns the handle of one entity's large object. */
    public Object of(LargeProperty property, Object storedId) {
        BoundItems items = new BoundItems(source.access());
        Place place = new Place(this, property, storedId);
        return property.kind() == LargeObject.BINARY
                ? Door.open(() -> BINARY.invoke(items, place))
                : Door.open(() -> TEXT.invoke(items, place));
    }

    /** Makes the entity's own object what another is, or absent if that is. */
    public static void copy(Object from, Object own) {
        try {
            if (from instanceof BinaryLargeObject binary) {
                copy(binary, (BinaryLargeObject) own);
            } else {
                copy((CharacterLargeObject) from, (CharacterLargeObject) own);
            }
        } catch (IOException e) {
            throw new DataAccessResourceFailureException(
                    "Could not copy " + from + " to " + own + ": " + e.getMessage(), e);
        }
    }

    private static void copy(BinaryLargeObject from, BinaryLargeObject to) throws IOException {
        if (!from.exists()) {
            to.delete();
            return;
        }
        try (InputStream in = from.inputStream()) {
            to.copyFrom(in);
        }
    }

    private static void copy(CharacterLargeObject from, CharacterLargeObject to) throws IOException {
        if (!from.exists()) {
            to.delete();
            return;
        }
        try (Reader in = from.reader()) {
            to.copyFrom(in);
        }
    }

    private record Place(LargeHandles handles, LargeProperty property, Object id) implements ObjectPlace {
        @Override
        public @Nullable Chunks forReading(Keys keys) {
            StoredAttribute attribute = attribute(keys);
            return attribute == null ? null : new EntityReader(keys).largeObject(attribute, id);
        }

        @Override
        public Chunks forWriting(KeyEditor editor) {
            return new EntityWriter(editor).largeObject(Objects.requireNonNull(attribute(editor), this::toString), id);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Place place
                    && handles.source.isSameAs(place.handles.source)
                    && name().equals(place.name())
                    && id.equals(place.id);
        }

        @Override
        public int hashCode() {
            return Objects.hash(name(), id);
        }

        @Override
        public String toString() {
            return property.accessor().where() + " of " + property.owner().describe(id);
        }

        private String name() {
            return property.owner().root.name() + "." + property.accessor().storedName();
        }

        private @Nullable StoredAttribute attribute(Keys keys) {
            return handles.bindings.of(property.owner(), Catalog.of(keys)).attribute(property.accessor());
        }
    }
}
