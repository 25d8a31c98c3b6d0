package dev.larchdb.jpa.internal.criteria;

import static dev.larchdb.jpa.internal.criteria.Translation.AT;

import dev.larchdb.engine.jpql.internal.syntax.Node;
import jakarta.persistence.criteria.Expression;
import jakarta.persistence.criteria.Path;
import jakarta.persistence.metamodel.Attribute;
import jakarta.persistence.metamodel.Bindable;
import jakarta.persistence.metamodel.EntityType;
import jakarta.persistence.metamodel.IdentifiableType;
import jakarta.persistence.metamodel.ManagedType;
import jakarta.persistence.metamodel.MapAttribute;
import jakarta.persistence.metamodel.Metamodel;
import jakarta.persistence.metamodel.PluralAttribute;
import jakarta.persistence.metamodel.SingularAttribute;
import jakarta.persistence.metamodel.Type;
import java.util.Collection;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A path, from which attributes lead on. */
abstract class Navigable<X> extends CriteriaExpression<X> implements Path<X> {
    private final Metamodel metamodel;

    /** What the path ends in. For a collection that is the type of its elements. */
    private final Type<?> type;

    Navigable(Metamodel metamodel, Class<?> javaType, Type<?> type) {
        super(javaType);
        this.metamodel = metamodel;
        this.type = type;
    }

    /** A path that goes on from another, and is no entry of a from clause. */
    static final class Onward<X> extends Navigable<X> {
        private final Navigable<?> parent;
        private final Bindable<?> model;
        private final Function<Translation, Node> translate;

        Onward(
                Navigable<?> parent,
                Bindable<?> model,
                Class<?> javaType,
                Type<?> type,
                Function<Translation, Node> translate) {
            super(parent.metamodel, javaType, type);
            this.parent = parent;
            this.model = model;
            this.translate = translate;
        }

        @Override
        Node translate(Translation translation) {
            return translate.apply(translation);
        }

        @Override
        @SuppressWarnings("unchecked") // The model of a collection is that of its elements.
        public Bindable<X> getModel() {
            return (Bindable<X>) model;
        }

        @Override
        public Path<?> getParentPath() {
            return parent;
        }
    }

    final Metamodel metamodel() {
        return metamodel;
    }

    /** Returns this path, seen as one to a subtype. */
    <T> Navigable<T> treatedAs(EntityType<T> subtype) {
        return new Onward<>(
                this, subtype, subtype.getJavaType(), subtype, translation -> treat(node(translation), subtype));
    }

    static Node treat(Node entity, EntityType<?> subtype) {
        return new Node.Treat(AT, entity, Translation.name(subtype.getName()));
    }

    /** Finds an attribute. As in Hibernate, "id" stands for the id whatever its name. */
    final Attribute<?, ?> attribute(String name) {
        if (!(type instanceof ManagedType<?> managed)) {
            throw new IllegalStateException("A value of the type "
                    + type.getJavaType().getSimpleName() + " has no attributes, so no \"" + name + "\".");
        }
        try {
            return managed.getAttribute(name);
        } catch (IllegalArgumentException unknown) {
            if (name.equals("id") && managed instanceof IdentifiableType<?> entity && entity.hasSingleIdAttribute()) {
                return entity.getId(entity.getIdType().getJavaType());
            }
            throw unknown;
        }
    }

    /** Returns this path's own form of a static metamodel's attribute, which may be another factory's. */
    final Attribute<?, ?> attribute(@Nullable Attribute<?, ?> given) {
        if (given == null) {
            throw new IllegalArgumentException(
                    "The attribute is null. The fields of a static metamodel class are set when"
                            + " an EntityManagerFactory that knows its entity starts.");
        }
        return attribute(given.getName());
    }

    private boolean endsInCollection() {
        return this instanceof Onward<X> path
                && path.model instanceof PluralAttribute
                && !getJavaType().equals(type.getJavaType());
    }

    /** As in Hibernate, a step from a collection joins it. */
    private <Y> Path<Y> step(Attribute<?, ?> attribute) {
        return new Onward<>(
                this,
                (Bindable<?>) attribute,
                attribute.getJavaType(),
                attribute instanceof SingularAttribute<?, ?> single
                        ? single.getType()
                        : ((PluralAttribute<?, ?, ?>) attribute).getElementType(),
                translation -> new Node.Name(
                        AT,
                        endsInCollection() ? translation.membersOf(node(translation)) : node(translation),
                        attribute.getName()));
    }

    @Override
    public <Y> Path<Y> get(String name) {
        return step(attribute(name));
    }

    @Override
    public <Y> Path<Y> get(SingularAttribute<? super X, Y> attribute) {
        return step(attribute(attribute));
    }

    @Override
    public <E, C extends Collection<E>> Expression<C> get(PluralAttribute<? super X, C, E> collection) {
        return step(attribute(collection));
    }

    @Override
    public <K, V, M extends Map<K, V>> Expression<M> get(MapAttribute<? super X, K, V> map) {
        return step(attribute(map));
    }

    @Override
    public Expression<Class<? extends X>> type() {
        return call(Class.class, "type", this);
    }
}
