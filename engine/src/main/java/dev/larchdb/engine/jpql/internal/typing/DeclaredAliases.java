package dev.larchdb.engine.jpql.internal.typing;

import dev.larchdb.engine.jpql.internal.grammar.JpqlLexer;
import dev.larchdb.engine.jpql.internal.vocabulary.PropertyTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import dev.larchdb.engine.jpql.internal.vocabulary.Vocabulary;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** The aliases that an unfinished text declares, as far as their types can be told. It does not mind their scopes. */
final class DeclaredAliases {
    private static final String IMPLICIT = "this";
    private static final Set<Integer> BEFORE_AN_ENTRY =
            Set.of(JpqlLexer.FROM, JpqlLexer.JOIN, JpqlLexer.FETCH, JpqlLexer.UPDATE, JpqlLexer.DELETE);

    private final Vocabulary vocabulary;
    private final Map<String, Term> aliases = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    DeclaredAliases(List<Lexeme> tokens, Vocabulary vocabulary) {
        this.vocabulary = vocabulary;
        for (int i = 1; i < tokens.size(); i++) {
            if (startsEntry(tokens.get(i - 1)) || tokens.get(i - 1).is(",")) {
                declare(tokens, i);
            }
        }
    }

    /** Tells whether an entry of a from clause follows a keyword. */
    static boolean startsEntry(Lexeme keyword) {
        return BEFORE_AN_ENTRY.contains(keyword.type());
    }

    Collection<String> names() {
        return aliases.keySet().stream().filter(name -> !name.equals(IMPLICIT)).toList();
    }

    /** Returns what a path leads to. The empty one leads to the entity that was given no alias. */
    @Nullable
    Term resolve(List<String> path) {
        boolean aliased = !path.isEmpty() && aliases.containsKey(path.get(0));
        Term term = aliases.get(aliased ? path.get(0) : IMPLICIT);
        for (String step : path.subList(aliased ? 1 : 0, path.size())) {
            PropertyTerm property = term != null && term.propertyNames().contains(step) ? term.property(step) : null;
            term = property == null ? null : property.term();
        }
        return term;
    }

    private void declare(List<Lexeme> tokens, int from) {
        List<String> path = new ArrayList<>();
        int at = from;
        while (at < tokens.size() && tokens.get(at).isWord()) {
            path.add(tokens.get(at++).name());
            if (at == tokens.size() || !tokens.get(at).is(".")) {
                break;
            }
            at++;
        }
        Term entity = vocabulary.entity(String.join(".", path));
        Term term = entity != null || path.isEmpty() ? entity : resolve(path);
        if (term == null) {
            return;
        }
        at += at < tokens.size() && tokens.get(at).type() == JpqlLexer.AS ? 1 : 0;
        int next = at < tokens.size() ? tokens.get(at).type() : Token.EOF;
        if (next == JpqlLexer.IDENTIFIER || next == JpqlLexer.QUOTED_IDENTIFIER) {
            aliases.put(tokens.get(at).name(), Objects.requireNonNullElse(term.element(), term));
        } else if (entity != null) {
            aliases.putIfAbsent(IMPLICIT, entity);
        }
    }
}
