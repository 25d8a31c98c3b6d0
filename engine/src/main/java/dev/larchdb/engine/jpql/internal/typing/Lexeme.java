package dev.larchdb.engine.jpql.internal.typing;

import dev.larchdb.engine.jpql.internal.grammar.JpqlLexer;
import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.Token;

/** A token of an unfinished text, between two indexes of characters. */
record Lexeme(int type, String text, int start, int end) {

    /** Cuts a text into tokens. A quote or a comment that is not closed is one unknown token up to the text's end. */
    static List<Lexeme> of(String text) {
        JpqlLexer lexer = new JpqlLexer(CharStreams.fromString(text));
        lexer.removeErrorListeners();
        List<Lexeme> all = new ArrayList<>();
        int end = 0;
        int pointsBefore = 0;
        for (Token token : lexer.getAllTokens()) {
            int start = text.offsetByCodePoints(end, token.getStartIndex() - pointsBefore);
            if (text.startsWith("/*", start)
                    || (token.getType() == JpqlLexer.UNKNOWN && "'\"`".contains(token.getText()))) {
                all.add(new Lexeme(JpqlLexer.UNKNOWN, text.substring(start), start, text.length()));
                break;
            }
            end = start + token.getText().length();
            pointsBefore = token.getStopIndex() + 1;
            all.add(new Lexeme(token.getType(), token.getText(), start, end));
        }
        return all;
    }

    /** Tells whether this is a name or a keyword. */
    boolean isWord() {
        return type == JpqlLexer.QUOTED_IDENTIFIER
                || (type != JpqlLexer.UNKNOWN && Character.isJavaIdentifierStart(text.codePointAt(0)));
    }

    /** Returns a word without its quotes. */
    String name() {
        return type == JpqlLexer.QUOTED_IDENTIFIER
                ? text.substring(1, text.length() - 1).replace("``", "`")
                : text;
    }

    boolean is(String sign) {
        return text.equals(sign);
    }
}
