package dev.larchdb.jpa.internal.context;

import dev.larchdb.data.mapping.internal.load.EntitySession;
import dev.larchdb.data.mapping.internal.model.Binding;
import dev.larchdb.data.mapping.internal.model.LinkProperty;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.jpa.internal.column.CollectionForm;
import dev.larchdb.jpa.internal.model.EntityMappings;
import dev.larchdb.jpa.internal.slot.ToManySlot;
import dev.larchdb.jpa.internal.slot.ValueSlot;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Reads the members of an association to many into a plain collection or map. */
final class StoredMembers {
    private StoredMembers() {}

    static Object read(EntitySession session, EntityMappings mappings, ManagedEntity owner, ToManySlot slot) {
        LinkProperty link = owner.mapping.link(slot.accessor());
        List<Object> ids = session.side(link, owner.id).ids();
        if (slot.positions() != null) {
            Set<Object> ordered = new LinkedHashSet<>(
                    session.side(owner.mapping.link(slot.positions()), owner.id).ids());
            ordered.retainAll(new HashSet<>(ids));
            ordered.addAll(ids);
            ids = List.copyOf(ordered);
        }
        @SuppressWarnings("unchecked") // The list is this method's own.
        List<Object> members = (List<Object>) session.loader().entities(link.target(), ids);
        if (slot.order() != null) {
            members.sort(slot.order());
        }
        CollectionForm form = slot.form();
        if (form.isMap()) {
            return slot.keys() == null
                    ? byOwnKeys(members, slot)
                    : byStoredKeys(members, session, mappings, owner, slot);
        } else if (!form.isSet()) {
            return members;
        }
        Collection<Object> set = form.newCollection();
        set.addAll(members);
        return set;
    }

    private static Map<Object, Object> byOwnKeys(List<Object> members, ToManySlot slot) {
        Map<Object, Object> map = slot.form().newMap();
        for (Object member : members) {
            Object key = Objects.requireNonNull(slot.keyOf()).apply(member);
            if (key != null) {
                map.put(key, member);
            }
        }
        return map;
    }

    private static Map<Object, Object> byStoredKeys(
            List<Object> members,
            EntitySession session,
            EntityMappings mappings,
            ManagedEntity owner,
            ToManySlot slot) {
        ValueSlot keys = Objects.requireNonNull(slot.keys());
        Binding binding = session.binding(owner.mapping.model);
        Row row = session.reader().load(binding.required(), owner.id, binding.only(keys.accessor()));
        Object stored = row == null ? null : binding.get(row, keys.accessor());
        Map<?, ?> entries = (Map<?, ?>) Objects.requireNonNull(keys.mapper()
                .decode(stored, (type, id) -> session.loader().entity(mappings.of(type).model, id)));
        IdentityHashMap<Object, List<Object>> keysOfMembers = new IdentityHashMap<>();
        members.forEach(member -> keysOfMembers.put(member, new ArrayList<>(1)));
        entries.forEach((key, member) ->
                keysOfMembers.getOrDefault(member, new ArrayList<>()).add(key));
        Map<Object, Object> map = slot.form().newMap();
        members.forEach(
                member -> Objects.requireNonNull(keysOfMembers.get(member)).forEach(key -> map.put(key, member)));
        return map;
    }
}
