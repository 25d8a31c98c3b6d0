package dev.larchdb.jpa.internal.layout;

import dev.larchdb.jpa.internal.column.BasicMapper;
import dev.larchdb.jpa.internal.column.CollectionForm;
import dev.larchdb.jpa.internal.column.ColumnDeclaration;
import dev.larchdb.jpa.internal.column.ColumnName;
import dev.larchdb.jpa.internal.declaration.AttributePath;
import dev.larchdb.jpa.internal.declaration.ManagedClass;
import jakarta.persistence.CascadeType;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.MapsId;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One attribute at its place in an entity, after all overrides. */
public sealed interface Site {
    /** For the key or the element of a collection, this is the collection's own path. Paths within an element start there. */
    AttributePath path();

    /** Returns the name of what is stored for an attribute that has a place of its own in its entity, as a link has. */
    default String flatName() {
        return path().dotted().replace('.', '_');
    }

    record Basic(
            AttributePath path,
            ColumnName column,
            ColumnDeclaration declared,
            BasicMapper mapper,
            boolean insertable,
            boolean updatable)
            implements Site {
        public boolean isReadOnly() {
            return !insertable && !updatable;
        }
    }

    record Nested(AttributePath path, ManagedClass type, List<Site> parts) implements Site {}

    /** What all four associations have. */
    record Relation(
            Class<?> target,
            Set<CascadeType> cascades,
            boolean orphanRemoval,
            boolean eager,
            @Nullable String mappedBy,
            List<JoinColumn> joinColumns,
            @Nullable JoinTable joinTable) {
        public boolean cascades(CascadeType operation) {
            return cascades.contains(operation);
        }
    }

    record ToOne(AttributePath path, Relation relation, boolean oneToOne, boolean optional) implements Site {
        /** Returns the attribute of the id that the target supplies, which is empty for the whole id, or null. */
        public @Nullable String mapsId() {
            MapsId maps = path.attribute().find(MapsId.class);
            return maps == null ? null : maps.value();
        }
    }

    /** An association to many. It has a key if it is a map whose keys are not an attribute of its targets. */
    record ToMany(
            AttributePath path,
            Relation relation,
            boolean oneToMany,
            CollectionForm form,
            @Nullable Site key) implements Site {}

    record Elements(
            AttributePath path,
            CollectionForm form,
            @Nullable Site key,
            Site element) implements Site {}

    /** Returns the sites of one kind among some, and within the embedded values among them. */
    static <S extends Site> List<S> find(List<Site> sites, Class<S> kind) {
        List<S> found = new ArrayList<>();
        for (Site site : sites) {
            if (kind.isInstance(site)) {
                found.add(kind.cast(site));
            }
            if (site instanceof Nested nested) {
                found.addAll(find(nested.parts(), kind));
            }
        }
        return found;
    }
}
