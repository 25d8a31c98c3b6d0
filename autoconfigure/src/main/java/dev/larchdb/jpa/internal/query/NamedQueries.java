package dev.larchdb.jpa.internal.query;

import jakarta.persistence.NamedNativeQuery;
import jakarta.persistence.NamedQuery;
import jakarta.persistence.QueryHint;
import jakarta.persistence.TypedQueryReference;
import java.lang.annotation.Annotation;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;

/** The queries that the entity classes declare by name, and those that the program has added. */
final class NamedQueries {
    private static final String OF_HIBERNATE = "org.hibernate.annotations.NamedQuery";

    /** Spring Data looks for the count query of a page under the query's name with this ending. */
    private static final String COUNT = ".count";

    private record Reference<R>(String name, Class<? extends R> type, Map<String, Object> hints)
            implements TypedQueryReference<R> {
        @Override
        public String getName() {
            return name;
        }

        @Override
        public Class<? extends R> getResultType() {
            return type;
        }

        @Override
        public Map<String, Object> getHints() {
            return hints;
        }
    }

    private final Map<String, QueryTemplate> templates = new ConcurrentHashMap<>();
    private final Set<String> natives = ConcurrentHashMap.newKeySet();

    /** Takes up the queries of a class, and tells of each that cannot work. */
    void declare(Class<?> type, Function<String, PreparedQuery> prepare, Consumer<String> problems) {
        for (NamedNativeQuery sql : type.getDeclaredAnnotationsByType(NamedNativeQuery.class)) {
            natives.addAll(List.of(sql.name(), sql.name() + COUNT));
        }
        for (MergedAnnotation<Annotation> declared : MergedAnnotations.from(type)) {
            boolean standard = declared.getType().equals(NamedQuery.class);
            if (standard || declared.getType().getName().equals(OF_HIBERNATE)) {
                String name = declared.getString("name");
                try {
                    QuerySettings settings =
                            standard ? settingsOf((NamedQuery) declared.synthesize()) : settingsOfHibernate(declared);
                    PreparedQuery prepared = prepare.apply(declared.getString("query"));
                    Class<?> result =
                            declared.getValue("resultClass", Class.class).orElse(void.class);
                    QueryForm form = QueryForm.of(prepared, result == void.class ? Object.class : result, List.of());
                    if (templates.putIfAbsent(name, new QueryTemplate(form, prepared.signature, Map.of(), settings))
                            != null) {
                        throw new IllegalArgumentException("Another query has that name too.");
                    }
                } catch (IllegalArgumentException e) {
                    problems.accept("The named query \"" + name + "\" of " + type.getSimpleName() + " cannot work: "
                            + e.getMessage());
                }
            }
        }
    }

    void add(String name, QueryTemplate template) {
        templates.put(name, template);
    }

    @Nullable
    QueryTemplate find(String name) {
        return templates.get(name);
    }

    boolean isNative(String name) {
        return natives.contains(name);
    }

    Set<String> names() {
        return new TreeSet<>(templates.keySet());
    }

    <R> Map<String, TypedQueryReference<R>> references(Class<R> type) {
        Map<String, TypedQueryReference<R>> found = new TreeMap<>();
        templates.forEach((name, template) -> {
            Class<?> own = template.form().resultType();
            if (!template.form().prepared().statement.modifies() && type.isAssignableFrom(own)) {
                found.put(
                        name,
                        new Reference<>(
                                name, own.asSubclass(type), template.settings().hints()));
            }
        });
        return found;
    }

    private static QuerySettings settingsOf(NamedQuery declared) {
        QuerySettings settings = new QuerySettings();
        settings.lockMode = declared.lockMode();
        for (QueryHint hint : declared.hints()) {
            settings.hint(hint.name(), hint.value());
        }
        return settings;
    }

    private static QuerySettings settingsOfHibernate(MergedAnnotation<?> declared) {
        QuerySettings settings = new QuerySettings();
        settings.hint("org.hibernate.readOnly", declared.getBoolean("readOnly"));
        settings.hint("org.hibernate.timeout", declared.getInt("timeout"));
        return settings;
    }
}
