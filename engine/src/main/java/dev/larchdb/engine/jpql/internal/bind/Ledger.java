package dev.larchdb.engine.jpql.internal.bind;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.query.internal.path.EntityScope;
import dev.larchdb.engine.jpql.internal.block.BoundStatement;
import dev.larchdb.engine.jpql.internal.block.ResultItem;
import dev.larchdb.engine.jpql.internal.block.RowSet;
import dev.larchdb.engine.jpql.internal.expression.Alias;
import dev.larchdb.engine.jpql.internal.expression.Argument;
import dev.larchdb.engine.jpql.internal.expression.Expression;
import dev.larchdb.engine.jpql.internal.expression.Plural;
import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import dev.larchdb.engine.jpql.internal.syntax.Node;
import dev.larchdb.engine.jpql.internal.syntax.Suggestion;
import dev.larchdb.engine.jpql.internal.vocabulary.EntityTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.SubtypeTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import dev.larchdb.engine.jpql.internal.vocabulary.Vocabulary;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the binding of one statement numbers and shares among all its queries. */
final class Ledger {
    /** A {@code between} or a {@code case} repeats its subject, so a short text can stand for a large tree. */
    private static final int MAX_NODES = 100_000;

    private record Use(String parameter, Argument.Use use, Term term) {}

    private record Way(Alias from, Object to) {}

    private final Vocabulary vocabulary;
    private final Catalog catalog;
    private final SubtypeTerm subtypes;
    private final Map<EntityTerm, Optional<EntityScope>> scopes = new HashMap<>();
    private final Map<Use, Argument> arguments = new LinkedHashMap<>();
    private final Map<Way, Alias> followed = new HashMap<>();
    private final Map<Expression, Alias> referenced = new HashMap<>();
    private final Map<Alias, PathEnd.AtLink> joinedLinks = new HashMap<>();
    private final List<RowSet> subqueries = new ArrayList<>();
    private final Set<EntityTerm> hierarchies = new HashSet<>();
    private int aliases;
    private int sources;
    private int nodes;

    Ledger(Vocabulary vocabulary, Catalog catalog) {
        this.vocabulary = vocabulary;
        this.catalog = catalog;
        this.subtypes = new SubtypeTerm(vocabulary, catalog);
    }

    Vocabulary vocabulary() {
        return vocabulary;
    }

    Term subtypes() {
        return subtypes;
    }

    EntityTerm entity(Node.Name name) {
        String written = String.valueOf(name.dotted());
        EntityTerm entity = vocabulary.entity(written);
        if (entity == null) {
            throw name.at()
                    .mistake("There is no entity \"" + written + "\"."
                            + Suggestion.among(written, vocabulary.entityNames()));
        }
        return entity;
    }

    @Nullable
    EntityScope scope(EntityTerm entity) {
        return scopes.computeIfAbsent(
                        entity,
                        each -> Optional.ofNullable(each.resolver(catalog)).map(EntityScope::new))
                .orElse(null);
    }

    Alias source(String name, Term term, @Nullable EntityScope scope, Excerpt at) {
        if (sources == Long.SIZE) {
            throw at.mistake("The from clauses of a statement may have at most " + Long.SIZE + " entries together.");
        }
        reads(term);
        return Alias.source(aliases++, name, term, 1L << sources++, scope);
    }

    /** Notes that the result depends on the entities of a term, if it has any. */
    void reads(Term term) {
        if (term instanceof EntityTerm entity) {
            hierarchies.add(entity.root());
        }
    }

    /** Returns the one alias of the entity across a link, however often the statement names it. */
    Alias across(Plural.Linked link, String property) {
        return followed.computeIfAbsent(
                new Way(link.owner(), property),
                way -> link.owner().across(aliases++, link.name(), link.member(), link.step()));
    }

    /** Returns the one alias of the entity whose id a value is. */
    Alias referenced(Expression id, Supplier<Alias> declare) {
        return referenced.computeIfAbsent(id, first -> declare.get());
    }

    /** Notes which link a source joins. */
    void joins(Alias source, PathEnd.AtLink link) {
        joinedLinks.put(source, link);
    }

    PathEnd.@Nullable AtLink linkOf(Alias source) {
        return joinedLinks.get(source);
    }

    Alias downcast(Alias entity, EntityTerm subtype) {
        return followed.computeIfAbsent(
                new Way(entity, subtype), way -> entity.downcast(aliases++, subtype, scope(subtype)));
    }

    Argument argument(Node.Parameter parameter, Argument.Use use, Term term) {
        return arguments.computeIfAbsent(
                new Use(parameter.name(), use, term),
                key -> new Argument(arguments.size(), parameter.name(), use, term, parameter.at()));
    }

    int subquery(RowSet rows) {
        subqueries.add(rows);
        return subqueries.size() - 1;
    }

    void count(Node node) {
        if (++nodes > MAX_NODES) {
            throw node.at()
                    .mistake("The statement is too large: written out, it has more than " + MAX_NODES + " parts.");
        }
    }

    BoundStatement finish(RowSet rows, List<ResultItem> results, BoundStatement.@Nullable Change change) {
        return new BoundStatement(
                rows,
                results,
                change,
                List.copyOf(subqueries),
                List.copyOf(arguments.values()),
                aliases,
                Set.copyOf(hierarchies));
    }
}
