package dev.larchdb.engine.jpql.internal.parse;

import dev.larchdb.engine.jpql.internal.grammar.JpqlLexer;
import dev.larchdb.engine.jpql.internal.grammar.JpqlParser;
import dev.larchdb.engine.jpql.internal.syntax.StatementException;
import dev.larchdb.engine.jpql.internal.syntax.Suggestion;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;

/** Says in a user's words why the grammar refused a text. */
final class SyntaxMistake {
    /** The keywords that a slip of the finger is worth being compared with. */
    private static final List<String> KEYWORDS = List.of(
            "select",
            "from",
            "where",
            "order",
            "group",
            "having",
            "distinct",
            "update",
            "delete",
            "join",
            "left",
            "inner",
            "fetch",
            "between",
            "like",
            "member",
            "exists",
            "union",
            "limit",
            "offset",
            "desc",
            "null",
            "empty",
            "when",
            "then",
            "else",
            "and");

    private static final int MOST_EXPECTED = 4;

    private SyntaxMistake() {}

    static StatementException ofCharacter(Token token, SourceText source) {
        String character = token.getText();
        String problem = switch (character) {
            case "'", "\"", "`" -> "This quote is never closed. Within a text, write a quote twice: 'it''s'.";
            case "\u2018", "\u2019", "\u201C", "\u201D" ->
                "This is a typographic quote. Write texts in plain ones: 'text'.";
            case ":" -> "A parameter's name follows the colon at once, as in :name.";
            case "&" -> "Write \"and\" to join conditions.";
            case "|" -> "Write \"or\" to join conditions, and || to join texts.";
            case "!" -> "Write \"not\" before a condition, and <> for \"is not equal to\".";
            default ->
                String.format(
                        Locale.ROOT,
                        "The character %s (U+%04X) has no meaning here.",
                        character,
                        character.codePointAt(0));
        };
        return source.of(token).mistake(problem);
    }

    static StatementException of(RecognitionException refusal, List<Token> tokens, SourceText source) {
        Token offending = refusal.getOffendingToken();
        int at = offending.getTokenIndex();
        if (at == 0 && offending.getText().equalsIgnoreCase("insert")) {
            return source.of(offending).mistake("There is no insert in JPQL. Save or import the new entities.");
        }
        // A misspelt keyword passes for an alias, so the parser stumbles only over what follows it.
        for (int i = at; i >= Math.max(0, at - 2); i--) {
            Token token = tokens.get(i);
            boolean isPart = i > 0
                    && (tokens.get(i - 1).getText().equals(".")
                            || tokens.get(i - 1).getType() == JpqlLexer.FROM);
            String meant = token.getType() != JpqlLexer.IDENTIFIER
                            || isPart
                            || token.getText().length() < 3
                    ? null
                    : Suggestion.nearest(token.getText(), KEYWORDS);
            if (meant != null) {
                return source.of(token)
                        .mistake("\"" + token.getText() + "\" was not expected here. Did you mean \"" + meant + "\"?");
            }
        }
        String problem = offending.getType() == Token.EOF
                ? "The statement ends too early."
                : "\"" + offending.getText() + "\" was not expected here.";
        return source.of(offending).mistake(problem + advice(refusal, tokens, at));
    }

    private static String advice(RecognitionException refusal, List<Token> tokens, int at) {
        String text = tokens.get(at).getText();
        String before = at == 0 ? "" : tokens.get(at - 1).getText();
        if (at == 0) {
            return " A statement starts with select, from, update or delete.";
        } else if (text.equals("*") && (tokens.get(at - 1).getType() == JpqlLexer.SELECT || before.equals("."))) {
            return " To select whole entities, name their alias: select t from Track t.";
        } else if (text.equals("=") && before.equals("=")) {
            return " Compare with a single =.";
        }
        long unclosed = tokens.stream()
                .mapToLong(token -> token.getType() == JpqlLexer.OPEN ? 1 : token.getType() == JpqlLexer.CLOSE ? -1 : 0)
                .sum();
        if (unclosed != 0) {
            return unclosed > 0 ? " A bracket is never closed." : " A bracket is closed that was never opened.";
        }
        List<String> expected = refusal.getExpectedTokens().toList().stream()
                .map(JpqlParser.VOCABULARY::getLiteralName)
                .filter(Objects::nonNull)
                .filter(literal -> !literal.equals("';'"))
                .toList();
        boolean atFirstToken = !(refusal instanceof org.antlr.v4.runtime.NoViableAltException e)
                || e.getStartToken().getTokenIndex() == at;
        return atFirstToken && !expected.isEmpty() && expected.size() <= MOST_EXPECTED
                ? " Expected " + String.join(" or ", expected).replace('\'', '"') + "."
                : "";
    }
}
