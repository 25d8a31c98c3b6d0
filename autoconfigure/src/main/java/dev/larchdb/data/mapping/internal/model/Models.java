package dev.larchdb.data.mapping.internal.model;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;

/** The models of all entity classes met so far. Classes that refer to each other are added together or not at all. */
public final class Models {
    private final MappingReader reader;
    private final Map<Class<?>, EntityModel<?>> known = new ConcurrentHashMap<>();

    public Models(MappingReader reader) {
        this.reader = reader;
    }

    @SuppressWarnings("unchecked")
    public <T> EntityModel<T> of(Class<T> type) {
        EntityModel<?> model = known.get(type);
        return (EntityModel<T>) (model != null ? model : add(type));
    }

    public boolean knows(Class<?> type) {
        return known.containsKey(type);
    }

    public MappingReader reader() {
        return reader;
    }

    /** Returns the models of all entities that the reader knows. */
    public List<EntityModel<?>> all() {
        reader.initialize();
        List<EntityModel<?>> all = new ArrayList<>();
        reader.entityClasses().keySet().forEach(type -> all.add(of(type)));
        return all;
    }

    /** Returns some models and all that loading or saving their entities can reach. */
    public static Set<EntityModel<?>> reachableFrom(List<EntityModel<?>> models) {
        Set<EntityModel<?>> reached = new LinkedHashSet<>();
        for (Deque<EntityModel<?>> queue = new ArrayDeque<>(models); !queue.isEmpty(); ) {
            EntityModel<?> model = queue.remove();
            if (reached.add(model)) {
                queue.add(model.root);
                queue.addAll(model.subtypes);
                model.links.forEach(link -> queue.add(link.target()));
            }
        }
        return reached;
    }

    private synchronized EntityModel<?> add(Class<?> type) {
        Map<Class<?>, EntityModel<?>> added = new LinkedHashMap<>();
        EntityModel<?> result = build(type, added);
        List<EntityModel<?>> queue = new ArrayList<>(added.values());
        for (int next = 0; next < queue.size(); next++) {
            EntityModel<?> model = queue.get(next);
            for (LinkProperty link : model.links) {
                link.pointTo(build(targetOf(link), added));
            }
            subclassesOf(model.type()).forEach(subclass -> build(subclass, added));
            added.values().stream().skip(queue.size()).toList().forEach(queue::add);
        }
        queue.forEach(model -> model.links.forEach(LinkProperty::pair));
        queue.forEach(model -> model.links.forEach(MemberSortKeys::resolve));
        checkNames(queue);
        queue.forEach(Indexes::of);
        for (EntityModel<?> model : queue) {
            for (EntityModel<?> above = model.parent; above != null; above = above.parent) {
                above.subtypes.add(model);
            }
        }
        known.putAll(added);
        return result;
    }

    private EntityModel<?> build(Class<?> type, Map<Class<?>, EntityModel<?>> added) {
        EntityModel<?> model = known.getOrDefault(type, added.get(type));
        if (model != null) {
            return model;
        }
        if (!reader.isEntity(type)) {
            throw new MappingException(
                    type.getName() + " is not an entity. Mark it with " + reader.entityMarker() + ".");
        }
        if (type.isInterface()) {
            throw new MappingException(type.getSimpleName() + " is an interface. Only classes and records can be"
                    + " entities; give entities an abstract class in common instead.");
        }
        Class<?> parent = parentOf(type);
        EntityModel<?> above = parent == null ? null : build(parent, added);
        model = new EntityModel<>(known.size() + added.size(), type, above, reader.read(type));
        added.put(type, model);
        return model;
    }

    private void checkNames(List<EntityModel<?>> added) {
        Map<String, Class<?>> taken = new HashMap<>();
        known.values().forEach(model -> taken.put(model.name(), model.type()));
        for (EntityModel<?> model : added) {
            Class<?> namesake = taken.put(model.name(), model.type());
            if (namesake != null) {
                throw new MappingException(
                        namesake.getName() + " and " + model.type().getName() + " are both stored as \"" + model.name()
                                + "\". Give one of them another @Entity name.");
            }
        }
    }

    private List<Class<?>> subclassesOf(Class<?> type) {
        List<Class<?>> subclasses = new ArrayList<>(reader.entityClasses().keySet());
        if (type.isSealed()) {
            subclasses.addAll(List.of(type.getPermittedSubclasses()));
        }
        subclasses.removeIf(each -> !type.isAssignableFrom(each) || !reader.isEntity(each));
        return subclasses;
    }

    private Class<?> targetOf(LinkProperty link) {
        Class<?> target = link.parts.target();
        if (!reader.isEntity(target)) {
            throw new MappingException(link.where() + " links to " + target.getName() + ", which is not an entity."
                    + " Mark that class @Entity, or remove the link's annotation to embed it.");
        }
        return target;
    }

    private @Nullable Class<?> parentOf(Class<?> type) {
        Class<?> above = type.getSuperclass();
        return above == null || reader.isEntity(above) ? above : parentOf(above);
    }
}
