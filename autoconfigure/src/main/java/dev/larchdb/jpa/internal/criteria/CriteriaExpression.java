package dev.larchdb.jpa.internal.criteria;

import static dev.larchdb.jpa.internal.criteria.Translation.AT;

import dev.larchdb.engine.jpql.internal.function.Casts;
import dev.larchdb.engine.jpql.internal.syntax.Node;
import dev.larchdb.engine.jpql.internal.syntax.Relop;
import dev.larchdb.engine.jpql.internal.syntax.Statement;
import jakarta.persistence.criteria.Expression;
import jakarta.persistence.criteria.Predicate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** An expression. */
abstract class CriteriaExpression<T> extends Selected<T> implements Expression<T> {
    /** A subquery, which is translated in one way as a value and in another after {@code in} or {@code exists}. */
    interface Rows {
        Statement.Retrieval retrieval(Translation translation);
    }

    CriteriaExpression(Class<?> javaType) {
        super(javaType);
    }

    static <T> CriteriaExpression<T> computed(Class<?> type, Function<Translation, Node> translate) {
        return new CriteriaExpression<>(type) {
            @Override
            Node translate(Translation translation) {
                return translate.apply(translation);
            }
        };
    }

    /** Returns an expression as it is, and anything else as a value. */
    static CriteriaExpression<?> of(@Nullable Object given) {
        return given instanceof Expression ? own(CriteriaExpression.class, given) : new GivenValue<>(given);
    }

    /** Returns a function or an operator of the language, applied to expressions or values. */
    static <T> CriteriaExpression<T> call(Class<?> type, String function, @Nullable Object... given) {
        List<CriteriaExpression<?>> operands = new ArrayList<>(given.length);
        for (Object each : given) {
            operands.add(of(each));
        }
        return computed(type, translation -> new Node.Call(AT, function, false, nodes(operands, translation)));
    }

    /** Returns a word of the language, such as the type in a cast, which never becomes an argument. */
    static CriteriaExpression<String> word(String word) {
        return computed(String.class, translation -> Translation.literal(word));
    }

    static List<Node> nodes(List<? extends CriteriaExpression<?>> operands, Translation translation) {
        List<Node> nodes = new ArrayList<>(operands.size());
        for (CriteriaExpression<?> operand : operands) {
            nodes.add(operand.node(translation));
        }
        return nodes;
    }

    /** Returns this as a value of a type, converted if the language has a cast to that. */
    final <X> CriteriaExpression<X> convertedTo(Class<X> type) {
        String name = castName(type);
        return name == null ? computed(type, this::node) : call(type, "cast", this, word(name));
    }

    @Override
    public Predicate isNull() {
        return new CriteriaPredicate(translation -> new Node.IsNull(AT, node(translation)));
    }

    @Override
    public Predicate isNotNull() {
        return isNull().not();
    }

    @Override
    public Predicate equalTo(Expression<?> value) {
        return CriteriaPredicate.comparison(Relop.EQUAL, this, value);
    }

    @Override
    public Predicate equalTo(@Nullable Object value) {
        return CriteriaPredicate.comparison(Relop.EQUAL, this, value);
    }

    @Override
    public Predicate notEqualTo(Expression<?> value) {
        return CriteriaPredicate.comparison(Relop.NOT_EQUAL, this, value);
    }

    @Override
    public Predicate notEqualTo(@Nullable Object value) {
        return CriteriaPredicate.comparison(Relop.NOT_EQUAL, this, value);
    }

    @Override
    public Predicate in(@Nullable Object... values) {
        return in(Arrays.asList(values));
    }

    @Override
    public Predicate in(Expression<?>... values) {
        return in(Arrays.asList(values));
    }

    @Override
    public Predicate in(Collection<?> values) {
        return new InPredicate<>(this).add(values);
    }

    @Override
    public Predicate in(Expression<Collection<?>> values) {
        return new InPredicate<>(this).add(values);
    }

    /** The standard converts nothing here. A database does so by itself where a number or a date is used as a text. */
    @Override
    public <X> Expression<X> as(Class<X> type) {
        return type == String.class && !String.class.equals(getJavaType())
                ? convertedTo(type)
                : computed(type, this::node);
    }

    @Override
    public <X> Expression<X> cast(Class<X> type) {
        if (castName(type) == null) {
            throw new IllegalArgumentException(
                    "There is no cast to " + type.getName() + ". Cast to a text, a number, a date or a boolean.");
        }
        return convertedTo(type);
    }

    private static @Nullable String castName(Class<?> type) {
        String name =
                ClassUtils.resolvePrimitiveIfNecessary(type).getSimpleName().toLowerCase(Locale.ROOT);
        if (type == Date.class) {
            return "timestamp";
        }
        return type.getPackageName().startsWith("java.") && Casts.type(name) != null ? name : null;
    }
}
