package dev.larchdb.jpa.internal.copy;

import dev.larchdb.data.mapping.internal.link.LinkSide;
import dev.larchdb.data.mapping.internal.load.EntitySession;
import dev.larchdb.data.mapping.internal.model.Binding;
import dev.larchdb.data.mapping.internal.model.LinkProperty;
import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.jpa.internal.column.CollectionForm;
import dev.larchdb.jpa.internal.column.CompositeMapper;
import dev.larchdb.jpa.internal.error.ConstraintException;
import dev.larchdb.jpa.internal.model.EntityMapping;
import dev.larchdb.jpa.internal.model.EntityMappings;
import dev.larchdb.jpa.internal.slot.ToManySlot;
import dev.larchdb.jpa.internal.slot.ToOneSlot;
import dev.larchdb.jpa.internal.slot.ValueSlot;
import dev.larchdb.jpa.internal.write.IdNumbers;
import jakarta.persistence.PersistenceException;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.hibernate.Hibernate;
import org.hibernate.engine.spi.PersistentAttributeInterceptable;
import org.hibernate.proxy.HibernateProxy;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/**
 * Stores the objects that Hibernate has loaded just as they are. Unlike {@code persist}, it generates nothing, keeps the
 * columns that only the database wrote, and rounds nothing. It refuses a value that the next update would refuse or round.
 */
final class EntityCopy {
    private final EntityMappings mappings;
    private final EntitySession session;
    private final Map<StoredLink, Long> exclusiveLinks = new HashMap<>();

    /** The session's writer must be restoring, so that a link may come before its target. */
    EntityCopy(EntityMappings mappings, EntitySession session) {
        this.mappings = mappings;
        this.session = session;
    }

    /** Tells a collection whose members hold its foreign key, which can be set only when they are all there. */
    static boolean waitsForMembers(EntityMapping mapping, ToManySlot slot) {
        return slot.written() && mapping.link(slot.accessor()).inverse;
    }

    void insert(Object loaded) {
        Object entity = Hibernate.unproxy(loaded);
        if (entity instanceof PersistentAttributeInterceptable) {
            throw new PersistenceException(
                    entity.getClass().getName() + " has Hibernate's bytecode enhancement, which hides"
                            + " lazy values. Build the application without it for the copy.");
        }
        EntityMapping mapping = mappings.ofObject(entity);
        Binding binding = session.binding(mapping.model);
        Object id = idOf(entity);
        Row row = Row.of(binding.required(), id);
        if (mapping.version != null) {
            Accessor version = mapping.version.accessor();
            row.set(binding.slot(version), mapping.version.stored(version.get(entity)));
        }
        mapping.values.forEach(
                slot -> setValue(row, mapping, slot, slot.accessor().get(entity)));
        mapping.constants.forEach((accessor, value) -> row.set(binding.slot(accessor), value));
        for (ToOneSlot slot : mapping.toOne) {
            Object target = slot.isInverse() ? null : targetOf(entity, slot);
            if (target != null) {
                row.set(binding.slot(slot.accessor()), target);
                count(mapping, slot.accessor(), slot.written() || slot.source() != null ? 1 : 0);
            }
        }
        for (ToManySlot slot : mapping.toMany) {
            if (slot.keys() != null) {
                membersOf(entity, slot);
                setValue(row, mapping, slot.keys(), slot.accessor().get(entity));
            }
        }
        session.writer().insert(row);
        if (mapping.generator != null && mapping.generator.isNumbered()) {
            IdNumbers.markUsed(session, mapping, entity);
        }
        mapping.values.forEach(
                slot -> linkReferences(mapping, id, slot, slot.accessor().get(entity)));
        mapping.toMany.forEach(slot -> linkMembers(mapping, id, entity, slot));
    }

    /** Sets the foreign keys that {@link #insert} has had to leave. */
    void adoptMembers(Object loaded) {
        Object entity = Hibernate.unproxy(loaded);
        EntityMapping mapping = mappings.ofObject(entity);
        for (ToManySlot slot : mapping.toMany) {
            if (waitsForMembers(mapping, slot)) {
                LinkSide side = session.side(mapping.link(slot.accessor()), idOf(entity));
                membersOf(entity, slot).forEach(member -> side.link(session.writer(), member));
            }
        }
    }

    /** Fails if a target that may have only one owner had several, of which the last has taken it from the others. */
    void requireAllLinks() {
        exclusiveLinks.forEach((link, expected) -> {
            long stored = session.reader().countLinks(link);
            if (stored < expected) {
                throw new PersistenceException(link + " allows each " + link.target() + " only one " + link.owner()
                        + ", but the old database has " + (expected - stored) + " more. Mend those rows.");
            }
        });
    }

    private void linkMembers(EntityMapping mapping, Object id, Object entity, ToManySlot slot) {
        if (slot.written() && !waitsForMembers(mapping, slot)) {
            List<Object> members = membersOf(entity, slot);
            session.side(mapping.link(slot.accessor()), id).replace(session.writer(), members);
            count(mapping, slot.accessor(), Set.copyOf(members).size());
        }
        if (slot.positions() != null) {
            session.side(mapping.link(slot.positions()), id).replace(session.writer(), membersOf(entity, slot));
        }
        if (slot.keys() != null) {
            linkReferences(mapping, id, slot.keys(), slot.accessor().get(entity));
        }
    }

    private void setValue(Row row, EntityMapping mapping, ValueSlot slot, @Nullable Object value) {
        slot.mapper().forEachReference(value, (place, target) -> reveal(target));
        Object stored = slot.mapper().encode(value, false);
        try {
            if (!decimalsOf(stored).equals(decimalsOf(slot.mapper().encode(value, true)))) {
                throw new ConstraintException(slot.accessor().where() + " has more decimal places than its column.");
            }
        } catch (ConstraintException e) {
            throw new PersistenceException(mapping.describe(row.id()) + " does not fit its mapping. " + e.getMessage()
                    + " Make the annotations say what the table allows, or set larch.jpa.column-defaults=false if they"
                    + " state no limit.");
        }
        boolean blank = slot.mapper() instanceof CompositeMapper && CompositeMapper.isBlank(stored);
        row.set(session.binding(mapping.model).slot(slot.accessor()), blank ? null : stored);
    }

    private static List<BigDecimal> decimalsOf(@Nullable Object stored) {
        if (stored instanceof BigDecimal decimal) {
            return List.of(decimal.stripTrailingZeros());
        } else if (stored instanceof Map<?, ?> parts) {
            return decimalsOf(parts.values());
        }
        return stored instanceof Collection<?> parts
                ? parts.stream().flatMap(part -> decimalsOf(part).stream()).toList()
                : List.of();
    }

    private void linkReferences(EntityMapping mapping, Object id, ValueSlot slot, @Nullable Object value) {
        slot.references().forEach((place, link) -> {
            Set<Object> targets = new LinkedHashSet<>();
            slot.mapper().forEachReference(value, (where, target) -> {
                if (where.equals(place)) {
                    targets.add(idOf(target));
                }
            });
            session.side(mapping.link(link), id).replace(session.writer(), targets);
        });
    }

    private void count(EntityMapping mapping, Accessor accessor, long links) {
        LinkProperty property = mapping.link(accessor);
        StoredLink link = Objects.requireNonNull(session.binding(mapping.model).end(property))
                .link();
        if (link.definition().exclusive()) {
            exclusiveLinks.merge(link, links, Long::sum);
        }
    }

    /** Gaps in an order column, which Hibernate gives as nulls, are closed. */
    private List<Object> membersOf(Object entity, ToManySlot slot) {
        return CollectionForm.elementsOf(slot.accessor().get(entity)).stream()
                .filter(Objects::nonNull)
                .map(this::idOf)
                .toList();
    }

    private @Nullable Object targetOf(Object entity, ToOneSlot slot) {
        if (slot.source() != null) {
            return slot.source().apply(entity);
        }
        Object target = slot.accessor().get(entity);
        return target == null ? null : idOf(target);
    }

    private Object idOf(Object entity) {
        EntityMapping mapping = reveal(entity);
        return Objects.requireNonNull(mapping.id.stored(mapping.id.javaId(entity)));
    }

    /** Makes an entity's id readable from fields. Those of a proxy are empty, so they get the values of its entity. */
    private EntityMapping reveal(Object loaded) {
        Object entity = Hibernate.unproxy(loaded);
        EntityMapping mapping = mappings.ofObject(entity);
        if (loaded instanceof HibernateProxy) {
            ReflectionUtils.doWithFields(
                    loaded.getClass().getSuperclass(),
                    field -> {
                        ReflectionUtils.makeAccessible(field);
                        field.set(loaded, field.get(entity));
                    },
                    ReflectionUtils.COPYABLE_FIELDS);
        }
        for (ToOneSlot slot : mapping.toOne) {
            Object supplier = slot.identifies() ? slot.accessor().get(entity) : null;
            if (supplier != null) {
                reveal(supplier);
            }
        }
        return mapping;
    }
}
