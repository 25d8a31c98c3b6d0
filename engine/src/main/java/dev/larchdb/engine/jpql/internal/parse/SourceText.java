package dev.larchdb.engine.jpql.internal.parse;

import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;

/** The text of a statement, from which the parser's tokens are cut. They count code points, where a string counts chars. */
final class SourceText {
    private static final int MAX_LENGTH = 100_000;

    private final String text;
    private final int[] starts;

    SourceText(String text) {
        if (text.length() > MAX_LENGTH) {
            throw Excerpt.NONE.mistake("A statement may have at most " + MAX_LENGTH + " characters, and this one has "
                    + text.length() + ". Pass long lists and texts as parameters.");
        }
        this.text = text;
        this.starts = new int[text.codePointCount(0, text.length()) + 1];
        for (int i = 1; i < starts.length; i++) {
            starts[i] = text.offsetByCodePoints(starts[i - 1], 1);
        }
    }

    String text() {
        return text;
    }

    Excerpt of(Token token) {
        return between(token, token);
    }

    Excerpt of(ParserRuleContext rule) {
        return between(rule.getStart(), rule.getStop());
    }

    Excerpt between(Token first, Token last) {
        return new Excerpt(text, starts[first.getStartIndex()], starts[last.getStopIndex() + 1]);
    }
}
