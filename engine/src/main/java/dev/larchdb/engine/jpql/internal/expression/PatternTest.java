package dev.larchdb.engine.jpql.internal.expression;

import dev.larchdb.engine.eav.internal.value.CaseFolding;
import dev.larchdb.engine.eav.internal.value.Display;
import dev.larchdb.engine.eav.query.internal.filter.TextPattern;
import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** {@code like} and {@code ilike}. No character escapes a wildcard, unless the statement names one. */
public record PatternTest(
        Expression text,
        Expression pattern,
        @Nullable Expression escape,
        boolean ignoreCase,
        boolean negated,
        Excerpt at)
        implements Condition {
    @Override
    public @Nullable Object evaluate(Frame frame) {
        if (!(text.evaluate(frame) instanceof String value)) {
            return null;
        }
        TextPattern compiled = frame.once(
                        this, () -> isFixed() ? Optional.ofNullable(compile(frame)) : Optional.<TextPattern>empty())
                .orElseGet(() -> compile(frame));
        return compiled == null ? null : compiled.matches(ignoreCase ? CaseFolding.fold(value) : value) != negated;
    }

    /** Tells whether the pattern is the same for all rows. */
    public boolean isFixed() {
        return pattern.sources() == 0 && (escape == null || escape.sources() == 0);
    }

    /** Returns the pattern, folded if case is ignored; or null if it is unknown. */
    public @Nullable TextPattern compile(Frame frame) {
        Object marker = escape == null ? "" : escape.evaluate(frame);
        if (!(pattern.evaluate(frame) instanceof String written) || !(marker instanceof String character)) {
            return null;
        }
        if (character.codePointCount(0, character.length()) > 1) {
            throw at.mistake("An escape is one character, and " + Display.value(character) + " is not.");
        }
        TextPattern compiled = TextPattern.like(written, character.isEmpty() ? -1 : character.codePointAt(0));
        return ignoreCase ? compiled.folded() : compiled;
    }

    @Override
    public List<Expression> operands() {
        return escape == null ? List.of(text, pattern) : List.of(text, pattern, escape);
    }

    @Override
    public String toString() {
        return text
                + (negated ? " not" : "")
                + (ignoreCase ? " ilike " : " like ")
                + pattern
                + (escape == null ? "" : " escape " + escape);
    }
}
