package dev.larchdb.data.repository.support;

import dev.larchdb.data.query.internal.DeclaredQuery.Declaration;
import dev.larchdb.data.repository.Lock;
import dev.larchdb.data.repository.Modifying;
import dev.larchdb.data.repository.Query;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.data.annotation.QueryAnnotation;
import org.springframework.data.repository.core.NamedQueries;
import org.springframework.data.repository.core.RepositoryMetadata;
import org.springframework.util.Assert;

/** Finds the statement of a repository's method: in its {@link Query}, in the named queries, or on its entity's class. */
record Declarations(RepositoryMetadata metadata, NamedQueries named) {
    private static final String JPA = "jakarta.persistence.";
    private static final String JPA_LOCK = "org.springframework.data.jpa.repository.Lock";

    /** Returns what is declared for a method, or null if its name is its query. */
    @Nullable
    Declaration of(Method method) {
        Query query = AnnotatedElementUtils.findMergedAnnotation(method, Query.class);
        refuseOtherStores(method);
        Assert.isTrue(
                query == null || !query.nativeQuery(),
                "Its statement is SQL, which Larch does not run. Rewrite it in JPQL, and remove nativeQuery.");
        Assert.isTrue(
                query == null || !MergedAnnotations.from(method).isPresent(JPA_LOCK),
                () -> "It has JPA's @Lock, which would lock nothing. Change the import to " + Lock.class.getName()
                        + ".");
        boolean modifying = AnnotatedElementUtils.hasAnnotation(method, Modifying.class);
        boolean isNamed = query != null && !query.name().isEmpty();
        String name = query != null && isNamed
                ? query.name()
                : metadata.getDomainType().getSimpleName() + "." + method.getName();
        boolean written = query != null && !query.value().isBlank();
        Assert.isTrue(!written || !isNamed, "Its @Query has both a statement and a name. Keep one of them.");
        String statement = query != null && written ? query.value() : find(name);
        if (statement == null) {
            if (query != null) {
                throw new IllegalArgumentException("Its @Query has no statement, and there is no named query \"" + name
                        + "\". Named queries are read from META-INF/larch-named-queries.properties.");
            }
            return null;
        }
        String count = query != null && !query.countQuery().isBlank() ? query.countQuery() : find(name + ".count");
        return new Declaration(statement, count, modifying, LockedLookups.isMarked(method));
    }

    /** Deriving from the name would quietly run another query than the one that is written there. */
    private static void refuseOtherStores(Method method) {
        MergedAnnotations.from(method).stream(QueryAnnotation.class)
                .map(mark -> mark.getMetaSource() == null
                        ? mark.getType()
                        : mark.getMetaSource().getType())
                .filter(type -> type != Query.class)
                .findFirst()
                .ifPresent(type -> {
                    throw new IllegalArgumentException("It has another store's @Query, " + type.getName()
                            + ". If the statement is JPQL, change the import to " + Query.class.getName()
                            + ". Otherwise rewrite it in JPQL, or remove it if the name says it all.");
                });
    }

    private @Nullable String find(String name) {
        if (named.hasQuery(name)) {
            return named.getQuery(name);
        }
        for (MergedAnnotation<?> annotation :
                MergedAnnotations.from(metadata.getDomainType(), MergedAnnotations.SearchStrategy.SUPERCLASS)) {
            String type = annotation.getType().getName();
            boolean sql = type.equals(JPA + "NamedNativeQuery");
            if ((sql || type.equals(JPA + "NamedQuery"))
                    && annotation.getString("name").equals(name)) {
                Assert.isTrue(
                        !sql,
                        () -> "The named query \"" + name + "\" is SQL, which Larch does not run. Rewrite it in JPQL.");
                return annotation.getString("query");
            }
        }
        return null;
    }
}
