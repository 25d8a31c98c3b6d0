package dev.larchdb.engine.jpql.internal.parse;

import dev.larchdb.engine.jpql.internal.grammar.JpqlLexer;
import dev.larchdb.engine.jpql.internal.grammar.JpqlParser;
import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import dev.larchdb.engine.jpql.internal.syntax.Node;
import dev.larchdb.engine.jpql.internal.syntax.Statement;
import dev.larchdb.engine.jpql.internal.syntax.StatementException;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.ParseCancellationException;

/** Parses text, within limits that keep the time and the stack small whatever the text is. */
public final class StatementParser {
    /** The most brackets and {@code case}s within each other. */
    private static final int MAX_NESTING = 50;

    private StatementParser() {}

    public static Statement statement(String text) {
        SourceText source = new SourceText(text);
        return new StatementBuilder(source).statement(parse(source, JpqlParser::statement));
    }

    /** Parses one expression, such as a key to sort by. */
    public static Node expression(String text) {
        SourceText source = new SourceText(text);
        return new StatementBuilder(source)
                .expression(parse(source, JpqlParser::wholeExpression).expression());
    }

    private static <T> T parse(SourceText source, Function<JpqlParser, T> rule) {
        JpqlLexer lexer = new JpqlLexer(CharStreams.fromString(source.text()));
        lexer.removeErrorListeners();
        CommonTokenStream tokens = new CommonTokenStream(lexer);
        tokens.fill();
        check(tokens.getTokens(), source);
        JpqlParser parser = new JpqlParser(tokens);
        parser.removeErrorListeners();
        parser.setErrorHandler(new BailErrorStrategy());
        // The quick mode is right whenever it succeeds. Only the full one can tell that a text is wrong.
        parser.getInterpreter().setPredictionMode(PredictionMode.SLL);
        try {
            return rule.apply(parser);
        } catch (ParseCancellationException quickModeFailed) {
            parser.reset();
            parser.getInterpreter().setPredictionMode(PredictionMode.LL);
            try {
                return rule.apply(parser);
            } catch (ParseCancellationException e) {
                throw SyntaxMistake.of(
                        (RecognitionException) Objects.requireNonNull(e.getCause()), tokens.getTokens(), source);
            }
        }
    }

    private static void check(List<Token> tokens, SourceText source) {
        int brackets = 0;
        int cases = 0;
        String before = "";
        for (Token token : tokens) {
            boolean attribute = before.equals(".");
            switch (token.getType()) {
                case JpqlLexer.OPEN -> brackets++;
                case JpqlLexer.CLOSE -> brackets = Math.max(0, brackets - 1);
                case JpqlLexer.CASE -> cases += attribute ? 0 : 1;
                case JpqlLexer.END -> cases = attribute ? cases : Math.max(0, cases - 1);
                case JpqlLexer.UNKNOWN -> throw SyntaxMistake.ofCharacter(token, source);
                default -> {}
            }
            if (brackets + cases > MAX_NESTING) {
                throw tooDeep(source.of(token));
            }
            before = token.getText();
        }
    }

    private static StatementException tooDeep(Excerpt at) {
        return at.mistake("Brackets and cases may lie within each other at most " + MAX_NESTING + " deep.");
    }
}
