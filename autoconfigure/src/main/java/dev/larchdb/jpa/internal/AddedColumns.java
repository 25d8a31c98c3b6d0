package dev.larchdb.jpa.internal;

import dev.larchdb.data.mapping.internal.load.EntitySession;
import dev.larchdb.data.mapping.internal.load.EntitySessions;
import dev.larchdb.data.mapping.internal.model.Binding;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.item.ItemSpace;
import dev.larchdb.jpa.internal.layout.Site;
import dev.larchdb.jpa.internal.model.EntityMapping;
import dev.larchdb.jpa.internal.model.EntityMappings;
import dev.larchdb.jpa.internal.slot.ValueSlot;
import java.lang.reflect.Array;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives stored entities the value of an attribute that is new, as adding a column does in SQL: its default, or else a
 * primitive's initial value. Without one, queries would see null, and each load would look like a change.
 */
record AddedColumns(EntityMappings mappings) {
    private record Added(EntityMapping mapping, ValueSlot slot, Supplier<Object> value) {}

    /** Defines the attributes and fills them in one commit, so that a start which is cut short leaves neither. */
    void fill() {
        EntitySessions sessions = mappings.sessions();
        if (sessions.access().read(this::find).isEmpty()) {
            return;
        }
        sessions.access().writeAnySize(transaction -> {
            List<Added> all = find(transaction);
            all.forEach(added -> sessions.schema().define(added.mapping().model, transaction));
            EntitySession session = sessions.open(transaction);
            for (Added added : all) {
                Binding binding = session.binding(added.mapping().model);
                int slot = binding.slot(added.slot().accessor());
                Object value = added.value().get();
                try (Stream<Object> ids =
                        Entities.of(transaction).ids(added.mapping().model.name())) {
                    ids.forEach(id -> session.writer()
                            .update(Row.of(binding.required(), id)
                                    .withVersionAsGiven()
                                    .set(slot, value)));
                }
            }
            return true;
        });
    }

    private List<Added> find(ItemSpace space) {
        EntitySession session = mappings.sessions().open(space);
        List<Added> found = new ArrayList<>();
        for (EntityMapping mapping : mappings.all()) {
            Binding binding = session.binding(mapping.model);
            for (ValueSlot slot : binding.stored == null ? List.<ValueSlot>of() : mapping.values) {
                if (binding.attribute(slot.accessor()) == null
                        && mapping.layout.site(slot.accessor().name()) instanceof Site.Basic site
                        && mapping.layout.declaring(site) == mapping.layout
                        && !isInSubtype(space, mapping, slot.accessor().name())) {
                    Stream.ofNullable(valueOf(mapping, site))
                            .forEach(value -> found.add(new Added(mapping, slot, value)));
                }
            }
        }
        return found;
    }

    /** Such an attribute is moving up, with its values. */
    private boolean isInSubtype(ItemSpace space, EntityMapping mapping, String name) {
        return mappings.all().stream()
                .filter(each -> mapping.type().isAssignableFrom(each.type()))
                .flatMap(each -> Schema.of(space).definition(each.model.name()).stream())
                .anyMatch(stored -> stored.attributes().containsKey(name));
    }

    private static @Nullable Supplier<Object> valueOf(EntityMapping mapping, Site.Basic site) {
        Supplier<Object> stated = site.declared().defaultIn(site.mapper().storedType());
        if (stated != null) {
            return () -> Objects.requireNonNull(site.mapper().fit(stated.get()));
        } else if (!site.path().attribute().rawType().isPrimitive()) {
            return null;
        }
        Object initial = site.mapper()
                .encode(
                        Modifier.isAbstract(mapping.type().getModifiers())
                                ? Array.get(
                                        Array.newInstance(
                                                site.path().attribute().rawType(), 1),
                                        0)
                                : site.path().get(mapping.layout.managed.create()),
                        false);
        return initial == null ? null : () -> initial;
    }
}
