package dev.larchdb.jpa.internal.criteria;

import dev.larchdb.engine.jpql.internal.syntax.Node;
import jakarta.persistence.criteria.Selection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Something that a query can select. */
abstract class Selected<X> implements Selection<X> {
    private final Class<? extends X> javaType;
    private @Nullable String alias;

    @SuppressWarnings("unchecked") // The standard's signatures vouch for the type.
    Selected(Class<?> javaType) {
        this.javaType = (Class<? extends X>) ClassUtils.resolvePrimitiveIfNecessary(javaType);
    }

    /** Returns a part of a query as the class that Larch made it with. */
    static <T> T own(Class<T> type, @Nullable Object part) {
        if (!type.isInstance(part)) {
            throw new IllegalArgumentException(
                    part == null
                            ? "A part of a criteria query is null."
                            : "A " + part.getClass().getName()
                                    + " cannot stand here. Build all parts of a query with the"
                                    + " CriteriaBuilder of the EntityManager that runs it.");
        }
        return type.cast(part);
    }

    abstract Node translate(Translation translation);

    final Node node(Translation translation) {
        translation.descend();
        Node node = translate(translation);
        translation.ascend();
        return node;
    }

    @Override
    public Selection<X> alias(String name) {
        alias = name;
        return this;
    }

    @Override
    public @Nullable String getAlias() {
        return alias;
    }

    @Override
    public Class<? extends X> getJavaType() {
        return javaType;
    }

    @Override
    public boolean isCompoundSelection() {
        return false;
    }

    @Override
    public List<Selection<?>> getCompoundSelectionItems() {
        throw new IllegalStateException("This is one value, and no tuple, array or constructed object.");
    }
}
