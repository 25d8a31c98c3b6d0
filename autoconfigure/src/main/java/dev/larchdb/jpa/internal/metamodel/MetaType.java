package dev.larchdb.jpa.internal.metamodel;

import jakarta.persistence.metamodel.Attribute;
import jakarta.persistence.metamodel.Bindable;
import jakarta.persistence.metamodel.CollectionAttribute;
import jakarta.persistence.metamodel.ListAttribute;
import jakarta.persistence.metamodel.ManagedType;
import jakarta.persistence.metamodel.MapAttribute;
import jakarta.persistence.metamodel.PluralAttribute;
import jakarta.persistence.metamodel.SetAttribute;
import jakarta.persistence.metamodel.SingularAttribute;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.springframework.util.ClassUtils;

/** The attributes of an entity, a mapped superclass or an embeddable, looked up in each of the standard's ways. */
@SuppressWarnings("unchecked")
abstract class MetaType<X> implements ManagedType<X> {
    final Map<String, Attribute<? super X, ?>> all = new LinkedHashMap<>();
    final Map<String, Attribute<X, ?>> declared = new LinkedHashMap<>();
    private final Class<X> javaType;

    MetaType(Class<X> javaType) {
        this.javaType = javaType;
    }

    @Override
    public Class<X> getJavaType() {
        return javaType;
    }

    @Override
    public Set<Attribute<? super X, ?>> getAttributes() {
        return new LinkedHashSet<>(all.values());
    }

    @Override
    public Set<Attribute<X, ?>> getDeclaredAttributes() {
        return new LinkedHashSet<>(declared.values());
    }

    @Override
    public Set<SingularAttribute<? super X, ?>> getSingularAttributes() {
        return select(all, false);
    }

    @Override
    public Set<SingularAttribute<X, ?>> getDeclaredSingularAttributes() {
        return select(declared, false);
    }

    @Override
    public Set<PluralAttribute<? super X, ?, ?>> getPluralAttributes() {
        return select(all, true);
    }

    @Override
    public Set<PluralAttribute<X, ?, ?>> getDeclaredPluralAttributes() {
        return select(declared, true);
    }

    @Override
    public Attribute<? super X, ?> getAttribute(String name) {
        return (Attribute<? super X, ?>) find(all, name, Attribute.class, Object.class);
    }

    @Override
    public Attribute<X, ?> getDeclaredAttribute(String name) {
        return (Attribute<X, ?>) find(declared, name, Attribute.class, Object.class);
    }

    @Override
    public <Y> SingularAttribute<? super X, Y> getSingularAttribute(String name, Class<Y> type) {
        return (SingularAttribute<? super X, Y>) find(all, name, SingularAttribute.class, type);
    }

    @Override
    public SingularAttribute<? super X, ?> getSingularAttribute(String name) {
        return getSingularAttribute(name, Object.class);
    }

    @Override
    public <Y> SingularAttribute<X, Y> getDeclaredSingularAttribute(String name, Class<Y> type) {
        return (SingularAttribute<X, Y>) find(declared, name, SingularAttribute.class, type);
    }

    @Override
    public SingularAttribute<X, ?> getDeclaredSingularAttribute(String name) {
        return getDeclaredSingularAttribute(name, Object.class);
    }

    @Override
    public <Y> CollectionAttribute<? super X, Y> getCollection(String name, Class<Y> type) {
        return (CollectionAttribute<? super X, Y>) find(all, name, CollectionAttribute.class, type);
    }

    @Override
    public CollectionAttribute<? super X, ?> getCollection(String name) {
        return getCollection(name, Object.class);
    }

    @Override
    public <Y> CollectionAttribute<X, Y> getDeclaredCollection(String name, Class<Y> type) {
        return (CollectionAttribute<X, Y>) find(declared, name, CollectionAttribute.class, type);
    }

    @Override
    public CollectionAttribute<X, ?> getDeclaredCollection(String name) {
        return getDeclaredCollection(name, Object.class);
    }

    @Override
    public <Y> SetAttribute<? super X, Y> getSet(String name, Class<Y> type) {
        return (SetAttribute<? super X, Y>) find(all, name, SetAttribute.class, type);
    }

    @Override
    public SetAttribute<? super X, ?> getSet(String name) {
        return getSet(name, Object.class);
    }

    @Override
    public <Y> SetAttribute<X, Y> getDeclaredSet(String name, Class<Y> type) {
        return (SetAttribute<X, Y>) find(declared, name, SetAttribute.class, type);
    }

    @Override
    public SetAttribute<X, ?> getDeclaredSet(String name) {
        return getDeclaredSet(name, Object.class);
    }

    @Override
    public <Y> ListAttribute<? super X, Y> getList(String name, Class<Y> type) {
        return (ListAttribute<? super X, Y>) find(all, name, ListAttribute.class, type);
    }

    @Override
    public ListAttribute<? super X, ?> getList(String name) {
        return getList(name, Object.class);
    }

    @Override
    public <Y> ListAttribute<X, Y> getDeclaredList(String name, Class<Y> type) {
        return (ListAttribute<X, Y>) find(declared, name, ListAttribute.class, type);
    }

    @Override
    public ListAttribute<X, ?> getDeclaredList(String name) {
        return getDeclaredList(name, Object.class);
    }

    @Override
    public <K, V> MapAttribute<? super X, K, V> getMap(String name, Class<K> key, Class<V> value) {
        return withKeys((MapAttribute<? super X, K, V>) find(all, name, MapAttribute.class, value), key);
    }

    @Override
    public <K, V> MapAttribute<X, K, V> getDeclaredMap(String name, Class<K> key, Class<V> value) {
        return withKeys((MapAttribute<X, K, V>) find(declared, name, MapAttribute.class, value), key);
    }

    @Override
    public MapAttribute<? super X, ?, ?> getMap(String name) {
        return getMap(name, Object.class, Object.class);
    }

    @Override
    public MapAttribute<X, ?, ?> getDeclaredMap(String name) {
        return getDeclaredMap(name, Object.class, Object.class);
    }

    @Override
    public String toString() {
        return javaType.getName();
    }

    private Attribute<?, ?> find(
            Map<String, ? extends Attribute<?, ?>> attributes, String name, Class<?> kind, Class<?> values) {
        Attribute<?, ?> found = attributes.get(name);
        if (found == null) {
            throw new IllegalArgumentException(javaType.getSimpleName() + (attributes == all ? " has" : " declares")
                    + " no attribute \"" + name + "\", only " + attributes.keySet() + ".");
        } else if (!kind.isInstance(found) || !suits(values, ((Bindable<?>) found).getBindableJavaType())) {
            throw new IllegalArgumentException(
                    found + " is no " + kind.getSimpleName() + " of " + values.getSimpleName() + ".");
        }
        return found;
    }

    private static <M extends MapAttribute<?, ?, ?>> M withKeys(M map, Class<?> key) {
        if (!suits(key, map.getKeyJavaType())) {
            throw new IllegalArgumentException("The keys of " + map + " are no " + key.getSimpleName() + ".");
        }
        return map;
    }

    static boolean suits(Class<?> asked, Class<?> actual) {
        return ClassUtils.isAssignable(asked, actual);
    }

    private static <A> Set<A> select(Map<String, ? extends Attribute<?, ?>> attributes, boolean plural) {
        Set<A> found = new LinkedHashSet<>();
        attributes.values().stream()
                .filter(each -> each.isCollection() == plural)
                .forEach(each -> found.add((A) each));
        return found;
    }
}
