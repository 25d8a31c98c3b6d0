package dev.larchdb.engine.jpql.internal.typing;

import java.util.ArrayList;
import java.util.List;

/**
 * A text cut at the semicolons that lie outside quotes and comments.
 *
 * @param unfinished whether something follows the last semicolon
 */
public record Script(List<String> statements, boolean unfinished) {
    public static Script of(String text) {
        List<String> statements = new ArrayList<>();
        int start = -1;
        for (Lexeme token : Lexeme.of(text)) {
            if (!token.is(";")) {
                start = start < 0 ? token.start() : start;
            } else if (start >= 0) {
                statements.add(text.substring(start, token.start()));
                start = -1;
            }
        }
        return new Script(statements, start >= 0);
    }
}
