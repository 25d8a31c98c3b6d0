package dev.larchdb.engine.jpql.internal.typing;

import dev.larchdb.engine.jpql.internal.function.Builtins;
import dev.larchdb.engine.jpql.internal.grammar.JpqlLexer;
import dev.larchdb.engine.jpql.internal.vocabulary.PropertyTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import dev.larchdb.engine.jpql.internal.vocabulary.Vocabulary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/**
 * What may stand in place of the word before the cursor.
 *
 * @param start the index at which that word starts
 */
public record Completions(int start, List<Proposal> proposals) {
    private static final Pattern PLAIN = Pattern.compile("(?U)[\\p{Alpha}_$][\\p{Alnum}_$]*");
    private static final Set<Integer> CLAUSES =
            Set.of(JpqlLexer.SELECT, JpqlLexer.FROM, JpqlLexer.WHERE, JpqlLexer.BY, JpqlLexer.HAVING, JpqlLexer.SET);
    private static final List<String> KEYWORDS = Stream.concat(
                    IntStream.rangeClosed(1, JpqlLexer.VOCABULARY.getMaxTokenType())
                            .mapToObj(JpqlLexer.VOCABULARY::getLiteralName)
                            .filter(literal -> literal != null && literal.matches("'[a-z]+'"))
                            .map(literal -> literal.replace("'", "")),
                    Stream.concat(
                            Builtins.names().stream(),
                            Stream.of("avg", "coalesce", "count", "max", "min", "size", "sum")))
            .distinct()
            .sorted()
            .toList();

    /**
     * One thing to write.
     *
     * @param kind {@code entity}, {@code alias}, {@code keyword}, or the type of an attribute
     */
    public record Proposal(String text, String kind) {}

    /** Completes at an index of a text, of which the part after the cursor may declare aliases too. */
    public static Completions at(String text, int cursor, Vocabulary vocabulary) {
        List<Lexeme> before = Lexeme.of(text.substring(0, cursor));
        Lexeme touched = before.isEmpty() || last(before).end() < cursor ? null : last(before);
        if (touched != null && !touched.isWord() && !touched.text().matches("[-.,(=<>+*/|]+")) {
            return new Completions(cursor, List.of());
        }
        String typed = touched != null && touched.isWord()
                ? before.remove(before.size() - 1).text()
                : "";
        List<String> owner = new ArrayList<>();
        while (before.size() > 1
                && last(before).is(".")
                && before.get(before.size() - 2).isWord()) {
            before.remove(before.size() - 1);
            owner.add(0, before.remove(before.size() - 1).name());
        }
        DeclaredAliases aliases = new DeclaredAliases(Lexeme.of(text), vocabulary);
        boolean entry = expectsEntry(before);
        List<Proposal> all = new ArrayList<>();
        if (entry) {
            addEntities(owner, vocabulary, all);
        }
        if (owner.isEmpty()) {
            aliases.names().stream()
                    .filter(name ->
                            !name.equals(typed) && !(entry && last(before).type() == JpqlLexer.FROM))
                    .forEach(name -> all.add(new Proposal(quoted(name), "alias")));
        }
        Term term = entry && owner.isEmpty() ? null : aliases.resolve(owner);
        if (term != null) {
            term.propertyNames().forEach(name -> all.add(new Proposal(quoted(name), kindOf(term.property(name)))));
        }
        if (owner.isEmpty() && !entry && !typed.isEmpty()) {
            KEYWORDS.forEach(word -> all.add(new Proposal(word, "keyword")));
        }
        all.removeIf(each -> !startsWith(each.text(), typed) && !startsWith(each.text(), "`" + typed));
        return new Completions(cursor - typed.length(), List.copyOf(all));
    }

    private static boolean expectsEntry(List<Lexeme> before) {
        if (before.isEmpty() || !last(before).is(",")) {
            return !before.isEmpty() && DeclaredAliases.startsEntry(last(before));
        }
        return before.stream().map(Lexeme::type).filter(CLAUSES::contains).reduce(Token.EOF, (earlier, later) -> later)
                == JpqlLexer.FROM;
    }

    private static void addEntities(List<String> owner, Vocabulary vocabulary, List<Proposal> all) {
        String begun = owner.stream().map(step -> step + ".").collect(Collectors.joining());
        for (String name : vocabulary.entityNames()) {
            if (name.startsWith(begun)) {
                String rest = name.substring(begun.length());
                boolean dotted = Arrays.stream(rest.split("\\.", -1)).allMatch(PLAIN.asMatchPredicate());
                all.add(new Proposal(dotted ? rest : quoted(rest), "entity"));
            }
        }
    }

    private static String kindOf(@Nullable PropertyTerm property) {
        return property == null
                ? ""
                : (property.many() ? "many " : "") + property.term().name();
    }

    private static String quoted(String name) {
        return PLAIN.matcher(name).matches() ? name : "`" + name.replace("`", "``") + "`";
    }

    private static boolean startsWith(String text, String start) {
        return text.regionMatches(true, 0, start, 0, start.length());
    }

    private static Lexeme last(List<Lexeme> tokens) {
        return tokens.get(tokens.size() - 1);
    }
}
