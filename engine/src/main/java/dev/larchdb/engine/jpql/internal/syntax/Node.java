package dev.larchdb.engine.jpql.internal.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression or a condition. A negated test, such as {@code not like}, is a {@link Not} around the plain one. */
public sealed interface Node {
    Excerpt at();

    /** An alias, an attribute, an entity's name or a constant's; or, with an owner, the next step of a path. */
    record Name(Excerpt at, @Nullable Node owner, String name) implements Node {
        /** Returns the names joined by dots, or null if the path starts with something other than a name. */
        public @Nullable String dotted() {
            if (owner == null) {
                return name;
            }
            String start = owner instanceof Name before ? before.dotted() : null;
            return start == null ? null : start + "." + name;
        }
    }

    record Literal(Excerpt at, @Nullable Object value) implements Node {}

    /** A parameter, whose name is its number if it is positional. */
    record Parameter(Excerpt at, String name) implements Node {}

    /**
     * A function or an aggregate by its name in lower case, or an arithmetic operator by its sign. The forms that have
     * words of their own take them as literals: {@code trim(text, character, 'leading')}, {@code extract(value,
     * 'year')} and {@code cast(value, 'String')}. {@code count(*)} has no operand.
     */
    record Call(Excerpt at, String function, boolean distinct, List<Node> operands) implements Node {
        public Call(Excerpt at, String function, Node... operands) {
            this(at, function, false, List.of(operands));
        }
    }

    /** Conditions joined by {@code and} if all must hold, and else by {@code or}. */
    record Junction(Excerpt at, boolean all, List<Node> parts) implements Node {}

    record Not(Excerpt at, Node condition) implements Node {}

    record Compare(Excerpt at, Relop relop, Node left, Node right) implements Node {}

    /** A comparison with all of a subquery's values, or with any. {@code in (select ...)} is {@code = any}. */
    record Quantified(Excerpt at, Relop relop, boolean all, Node left, Statement.Retrieval query) implements Node {}

    record IsNull(Excerpt at, Node value) implements Node {}

    /** A test against a list, in which a parameter may stand for a collection. */
    record In(Excerpt at, Node value, List<Node> choices) implements Node {}

    record Like(
            Excerpt at, Node text, Node pattern, @Nullable Node escape, boolean ignoreCase) implements Node {}

    record IsEmpty(Excerpt at, Node collection) implements Node {}

    record MemberOf(Excerpt at, Node value, Node collection) implements Node {}

    record Exists(Excerpt at, Statement.Retrieval query) implements Node {}

    /** A subquery that gives one value. */
    record Nested(Excerpt at, Statement.Retrieval query) implements Node {}

    /** A {@code case}. The form with a subject has a comparison for each branch. */
    record Case(
            Excerpt at,
            List<Node> whens,
            List<Node> thens,
            @Nullable Node otherwise) implements Node {}

    record Treat(Excerpt at, Node value, Name entity) implements Node {}

    record New(Excerpt at, String className, List<Statement.Item> items) implements Node {}
}
