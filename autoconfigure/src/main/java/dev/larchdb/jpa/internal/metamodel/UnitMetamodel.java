package dev.larchdb.jpa.internal.metamodel;

import dev.larchdb.jpa.internal.declaration.AttributeScan;
import dev.larchdb.jpa.internal.declaration.JavaAttribute;
import jakarta.persistence.AccessType;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.metamodel.Attribute;
import jakarta.persistence.metamodel.Attribute.PersistentAttributeType;
import jakarta.persistence.metamodel.EmbeddableType;
import jakarta.persistence.metamodel.EntityType;
import jakarta.persistence.metamodel.IdentifiableType;
import jakarta.persistence.metamodel.ManagedType;
import jakarta.persistence.metamodel.Metamodel;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** The managed types of a persistence unit: its entities, the classes above them and the embeddables in them. */
@SuppressWarnings("unchecked")
public final class UnitMetamodel implements Metamodel {
    private static final class OfEmbeddable<X> extends MetaType<X> implements EmbeddableType<X> {
        OfEmbeddable(Class<X> type) {
            super(type);
        }

        @Override
        public PersistenceType getPersistenceType() {
            return PersistenceType.EMBEDDABLE;
        }
    }

    private static final Pattern NO_IDENTIFIER = Pattern.compile("\\P{javaJavaIdentifierPart}");

    private final Map<Class<?>, MetaType<?>> types = new LinkedHashMap<>();

    public UnitMetamodel(Collection<Class<?>> entities) {
        entities.forEach(entity -> add(entity, AttributeScan.accessOfEntity(entity), false));
    }

    /**
     * Fills in the fields of the classes such as {@code Track_}, where the application has them.
     *
     * @param queries a reference to each named query, by its name
     * @param graphs likewise the named graphs
     */
    public void fillStaticClasses(Map<String, ?> queries, Map<String, ?> graphs) {
        Map<String, Object> named = new HashMap<>();
        queries.forEach(
                (name, query) -> named.put("_" + NO_IDENTIFIER.matcher(name).replaceAll("_") + "_", query));
        graphs.forEach(
                (name, graph) -> named.put("_" + NO_IDENTIFIER.matcher(name).replaceAll("_"), graph));
        for (MetaType<?> type : types.values()) {
            Class<?> described = type.getJavaType();
            for (String name : new LinkedHashSet<>(
                    List.of(described.getName() + "_", described.getName().replace("$", "_$") + "_"))) {
                if (ClassUtils.isPresent(name, described.getClassLoader())) {
                    fill(ClassUtils.resolveClassName(name, described.getClassLoader()), type, named);
                }
            }
        }
    }

    @Override
    public EntityType<?> entity(String name) {
        return getEntities().stream()
                .filter(entity -> entity.getName().equals(name)
                        || entity.getJavaType().getName().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("No entity is named " + name + "."));
    }

    @Override
    public <X> EntityType<X> entity(Class<X> type) {
        return (EntityType<X>) find(type, EntityType.class, "entity");
    }

    @Override
    public <X> ManagedType<X> managedType(Class<X> type) {
        return (ManagedType<X>) find(type, ManagedType.class, "managed type");
    }

    @Override
    public <X> EmbeddableType<X> embeddable(Class<X> type) {
        return (EmbeddableType<X>) find(type, EmbeddableType.class, "embeddable");
    }

    @Override
    public Set<ManagedType<?>> getManagedTypes() {
        return new LinkedHashSet<>(types.values());
    }

    @Override
    public Set<EntityType<?>> getEntities() {
        return select(EntityType.class);
    }

    @Override
    public Set<EmbeddableType<?>> getEmbeddables() {
        return select(EmbeddableType.class);
    }

    private ManagedType<?> find(Class<?> type, Class<?> kind, String name) {
        MetaType<?> found = types.get(type);
        if (found == null || !kind.isInstance(found)) {
            throw new IllegalArgumentException(
                    "Not a " + name + ": " + type + ". Annotate it, and let the entity scan find it.");
        }
        return found;
    }

    private <T> Set<T> select(Class<?> kind) {
        Set<T> found = new LinkedHashSet<>();
        types.values().stream().filter(kind::isInstance).forEach(each -> found.add((T) each));
        return found;
    }

    private <X> MetaType<X> add(Class<X> type, AccessType access, boolean embedded) {
        if (types.containsKey(type)) {
            return (MetaType<X>) types.get(type);
        }
        List<Class<?>> lineage = AttributeScan.lineage(type);
        Class<?> above = lineage.size() < 2 ? null : lineage.get(lineage.size() - 2);
        MetaType<? super X> parent = above == null
                ? null
                : (MetaType<? super X>) add(above, access, above.isAnnotationPresent(Embeddable.class));
        IdentifiableType<? super X> supertype =
                parent instanceof MetaIdentifiable<? super X> identifiable ? identifiable : null;
        MetaType<X> added = embedded
                ? new OfEmbeddable<>(type)
                : type.isAnnotationPresent(Entity.class)
                        ? new MetaIdentifiable.OfEntity<>(type, supertype)
                        : new MetaIdentifiable.OfSuperclass<>(type, supertype);
        types.put(type, added);
        ResolvableType owner = ResolvableType.forClass(type);
        for (Attribute<?, ?> inherited : parent == null ? List.<Attribute<?, ?>>of() : parent.all.values()) {
            // This class may give a type argument to what its superclass leaves open.
            MetaAttribute<?, ?> seen = (MetaAttribute<?, ?>)
                    attribute(((MetaAttribute<?, ?>) inherited).declared, owner, inherited.getDeclaringType());
            boolean same = seen.elementClass() == ((MetaAttribute<?, ?>) inherited).elementClass();
            added.all.put(inherited.getName(), (Attribute<? super X, ?>) (same ? inherited : seen));
        }
        for (JavaAttribute own : AttributeScan.declaredBy(type, access)) {
            if (own.field() != null || !added.all.containsKey(own.name())) {
                Attribute<X, ?> attribute = attribute(own, owner, added);
                added.declared.put(own.name(), attribute);
                added.all.put(own.name(), attribute);
            }
        }
        return added;
    }

    private <X> Attribute<X, ?> attribute(JavaAttribute declared, ResolvableType owner, ManagedType<X> declaring) {
        PersistentAttributeType kind = declared.kindIn(owner);
        boolean isMap = Map.class.isAssignableFrom(declared.rawType()) && kind != PersistentAttributeType.BASIC;
        for (Class<?> held : List.of(
                declared.elementIn(owner).toClass(),
                isMap ? declared.keyIn(owner).toClass() : Object.class)) {
            if (kind != PersistentAttributeType.BASIC
                    && (held.isAnnotationPresent(Embeddable.class)
                            || (kind == PersistentAttributeType.EMBEDDED
                                    && held != Object.class
                                    && !held.isInterface()))) {
                add(held, AttributeScan.accessOfEmbeddable(held, declared), true);
            }
        }
        return switch (kind) {
            case ONE_TO_MANY, MANY_TO_MANY, ELEMENT_COLLECTION -> MetaPlural.of(declared, owner, declaring, types::get);
            default -> new MetaSingular<>(declared, owner, declaring, types::get);
        };
    }

    private static void fill(Class<?> mirror, MetaType<?> type, Map<String, Object> named) {
        for (Field field : mirror.getDeclaredFields()) {
            Object value = field.getName().equals("class_")
                    ? type
                    : type.all.containsKey(field.getName())
                            ? type.all.get(field.getName())
                            : named.get(field.getName());
            if (Modifier.isStatic(field.getModifiers())
                    && !Modifier.isFinal(field.getModifiers())
                    && field.getType().isInstance(value)) {
                ReflectionUtils.makeAccessible(field);
                ReflectionUtils.setField(field, null, value);
            }
        }
    }
}
