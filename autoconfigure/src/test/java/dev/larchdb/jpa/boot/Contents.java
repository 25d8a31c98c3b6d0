package dev.larchdb.jpa.boot;

import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManagerFactory;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.hibernate.Hibernate;
import org.springframework.util.ReflectionUtils;

/** All entities of a persistence unit as lines of text, the same for any provider. */
record Contents(EntityManagerFactory factory) {
    List<String> lines() {
        return factory.callInTransaction(entities -> factory.getMetamodel().getEntities().stream()
                .flatMap(type ->
                        entities
                                .createQuery("select e from " + type.getName() + " e", Object.class)
                                .getResultList()
                                .stream())
                .map(entity -> fields(Hibernate.unproxy(entity)))
                .sorted()
                .toList());
    }

    private String fields(Object object) {
        Map<String, String> fields = new TreeMap<>();
        ReflectionUtils.doWithFields(
                object.getClass(),
                field -> {
                    ReflectionUtils.makeAccessible(field);
                    fields.put(field.getName(), text(field.get(object)));
                },
                field -> !Modifier.isStatic(field.getModifiers()));
        return object.getClass().getSimpleName() + fields;
    }

    private String text(Object proxy) {
        Object value = Hibernate.unproxy(proxy);
        if (value instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .map(entry -> text(entry.getKey()) + "=" + text(entry.getValue()))
                    .sorted()
                    .toList()
                    .toString();
        } else if (value instanceof Collection<?> elements) {
            Stream<String> each = elements.stream().map(this::text);
            return (value instanceof List ? each : each.sorted()).toList().toString();
        } else if (value instanceof byte[] bytes) {
            return Arrays.toString(bytes);
        } else if (value != null && value.getClass().isAnnotationPresent(Entity.class)) {
            return value.getClass().getSimpleName() + " "
                    + factory.getPersistenceUnitUtil().getIdentifier(value);
        }
        return value != null && value.getClass().isAnnotationPresent(Embeddable.class) ? fields(value) : "" + value;
    }
}
