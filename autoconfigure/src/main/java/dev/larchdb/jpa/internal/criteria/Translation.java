package dev.larchdb.jpa.internal.criteria;

import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import dev.larchdb.engine.jpql.internal.syntax.Node;
import dev.larchdb.engine.jpql.internal.syntax.Statement;
import jakarta.persistence.criteria.From;
import jakarta.persistence.criteria.ParameterExpression;
import java.time.Duration;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What one walk over a criteria query gathers on its way to the statement tree: aliases, parameters and values.
 *
 * <p>Values in conditions and assignments become arguments, so that queries of one shape give equal trees. Elsewhere they
 * stay literals, which give a result its type and let an expression be recognized in {@code group by}.
 */
final class Translation {
    /** The nodes have no text until their tree is compiled. */
    static final Excerpt AT = Excerpt.NONE;

    private static final int MAX_DEPTH = 200;
    private static final String MEMBERS = "each";

    private final Map<From<?, ?>, Node.Name> aliases = new HashMap<>(4);
    private final Map<ParameterExpression<?>, String> parameters = new LinkedHashMap<>();
    private final Map<String, @Nullable Object> values = new HashMap<>();
    private final Map<String, String> uses = new HashMap<>(4);
    private List<Statement.Declaration> from = new ArrayList<>(0);
    private boolean valuesAreArguments;
    private int declared;
    private int numbered;
    private int depth;

    static Node.Name name(String name) {
        return new Node.Name(AT, null, name);
    }

    static Node literal(@Nullable Object value) {
        return new Node.Literal(AT, value);
    }

    /** Begins a query, and returns its from clause. */
    List<Statement.Declaration> begin() {
        from = new ArrayList<>();
        return from;
    }

    /** Translates a query within the present one. */
    Statement.Retrieval nested(Supplier<Statement.Retrieval> translate) {
        List<Statement.Declaration> outer = from;
        Statement.Retrieval inner = translate.get();
        from = outer;
        return inner;
    }

    /** Returns the alias of the members of a collection that a path goes through. Each such is joined once. */
    Node membersOf(Node collection) {
        String alias = from.stream()
                .filter(entry -> entry.target().equals(collection))
                .map(Statement.Declaration::alias)
                .filter(name -> name != null && name.startsWith(MEMBERS))
                .findFirst()
                .orElse(null);
        if (alias == null) {
            alias = MEMBERS + ++declared;
            from.add(new Statement.Declaration(
                    AT,
                    from.isEmpty() ? Statement.JoinKind.ROOT : Statement.JoinKind.INNER,
                    false,
                    collection,
                    alias,
                    null));
        }
        return name(alias);
    }

    /** Gives an entry of a from clause its alias. */
    String declare(From<?, ?> entry, String title) {
        String alias = String.valueOf(Character.toLowerCase(title.charAt(0))) + ++declared;
        aliases.put(entry, name(alias));
        return alias;
    }

    Node.@Nullable Name declared(From<?, ?> entry) {
        return aliases.get(entry);
    }

    /** Notes what an alias is used as: as the subtype that a result or a group treats it as, or with null in any other way. */
    void used(String alias, @Nullable String subtype) {
        uses.merge(
                alias,
                subtype == null || valuesAreArguments ? "" : subtype,
                (one, other) -> one.equals(other) ? one : "");
    }

    /** Returns a join that takes only entities of a subtype, if it is never used as anything else. */
    Statement.Declaration narrowed(Statement.Declaration join) {
        String subtype =
                join.kind() == Statement.JoinKind.ROOT || join.fetch() ? "" : uses.getOrDefault(join.alias(), "");
        return subtype.isEmpty()
                ? join
                : new Statement.Declaration(
                        AT,
                        join.kind(),
                        false,
                        new Node.Treat(AT, join.target(), name(subtype)),
                        join.alias(),
                        join.on());
    }

    Node parameter(ParameterExpression<?> parameter) {
        return new Node.Parameter(AT, parameters.computeIfAbsent(parameter, each -> {
            String name = each.getName();
            return name != null && !name.isEmpty() && !Character.isDigit(name.charAt(0))
                    ? name
                    : String.valueOf(++numbered);
        }));
    }

    Node value(@Nullable Object value) {
        if (value == null || value instanceof Boolean || (!valuesAreArguments && isImmutable(value))) {
            return literal(value);
        }
        String name = String.valueOf(++numbered);
        values.put(name, value);
        return new Node.Parameter(AT, name);
    }

    /** Returns the choices of an {@code in}, which are one argument however many they are. */
    List<Node> values(List<@Nullable Object> all) {
        return valuesAreArguments
                ? List.of(value(all))
                : all.stream().map(this::value).toList();
    }

    /** Translates one clause. */
    <T> T clause(boolean withArguments, Supplier<T> translate) {
        boolean before = valuesAreArguments;
        valuesAreArguments = withArguments;
        T result = translate.get();
        valuesAreArguments = before;
        return result;
    }

    void descend() {
        if (++depth > MAX_DEPTH) {
            throw new IllegalArgumentException(
                    "An expression may be at most " + MAX_DEPTH + " operators and steps deep.");
        }
    }

    void ascend() {
        depth--;
    }

    /** Returns each parameter, with its name in the tree. */
    Map<ParameterExpression<?>, String> parameters() {
        return parameters;
    }

    /** Returns the values that have become arguments, by their names in the tree. */
    Map<String, @Nullable Object> arguments() {
        return values;
    }

    private static boolean isImmutable(Object value) {
        return value instanceof String
                || value instanceof Number
                || value instanceof Character
                || value instanceof Enum
                || value instanceof TemporalAccessor
                || value instanceof UUID
                || value instanceof Duration;
    }
}
