package dev.larchdb.jpa.internal.layout;

import jakarta.persistence.AssociationOverride;
import jakarta.persistence.AttributeOverride;
import jakarta.persistence.Column;
import jakarta.persistence.Convert;
import java.lang.reflect.AnnotatedElement;
import java.util.HashMap;
import java.util.Map;

/** What the classes and attributes around a place say of the attributes within it, by their paths from there. */
record Overrides(
        Map<String, Column> columns, Map<String, AssociationOverride> associations, Map<String, Convert> converts) {
    static final Overrides NONE = new Overrides(Map.of(), Map.of(), Map.of());

    /** Adds those of a class or an attribute that lies further in, and so gives way. */
    Overrides then(AnnotatedElement inner) {
        Overrides all = new Overrides(new HashMap<>(columns), new HashMap<>(associations), new HashMap<>(converts));
        for (AttributeOverride each : inner.getDeclaredAnnotationsByType(AttributeOverride.class)) {
            all.columns.putIfAbsent(each.name(), each.column());
        }
        for (AssociationOverride each : inner.getDeclaredAnnotationsByType(AssociationOverride.class)) {
            all.associations.putIfAbsent(each.name(), each);
        }
        for (Convert each : inner.getDeclaredAnnotationsByType(Convert.class)) {
            all.converts.putIfAbsent(each.attributeName(), each);
        }
        return all;
    }

    /** Returns those for one attribute, which then has the empty path. */
    Overrides within(String name) {
        return new Overrides(within(columns, name), within(associations, name), within(converts, name));
    }

    /** Returns those for the elements of a collection, whose paths may or may not begin with {@code value}. */
    Overrides forElements() {
        Overrides named = within("value");
        columns.forEach(named.columns::putIfAbsent);
        associations.forEach(named.associations::putIfAbsent);
        converts.forEach(named.converts::putIfAbsent);
        return named;
    }

    private static <V> Map<String, V> within(Map<String, V> all, String name) {
        Map<String, V> found = new HashMap<>();
        all.forEach((path, value) -> {
            if (path.equals(name) || path.startsWith(name + ".")) {
                found.put(path.substring(Math.min(path.length(), name.length() + 1)), value);
            }
        });
        return found;
    }
}
