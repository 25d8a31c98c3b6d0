package dev.larchdb.engine.jpql.internal.bind;

import dev.larchdb.engine.eav.query.internal.path.EntityScope;
import dev.larchdb.engine.jpql.internal.bind.PathEnd.AtEntity;
import dev.larchdb.engine.jpql.internal.bind.PathEnd.AtLink;
import dev.larchdb.engine.jpql.internal.bind.PathEnd.AtValue;
import dev.larchdb.engine.jpql.internal.block.Origin;
import dev.larchdb.engine.jpql.internal.expression.Alias;
import dev.larchdb.engine.jpql.internal.expression.Column;
import dev.larchdb.engine.jpql.internal.expression.Comparison;
import dev.larchdb.engine.jpql.internal.expression.Current;
import dev.larchdb.engine.jpql.internal.expression.Expression;
import dev.larchdb.engine.jpql.internal.expression.Plural;
import dev.larchdb.engine.jpql.internal.syntax.Node;
import dev.larchdb.engine.jpql.internal.syntax.Relop;
import dev.larchdb.engine.jpql.internal.syntax.Statement;
import dev.larchdb.engine.jpql.internal.vocabulary.EntityTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Kind;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Binds a from clause. The conditions of an inner join become those of the query, and a join to one entity a path. */
record FromBinder(Ledger ledger, Namespace names, ExpressionBinder values) {
    /** Declares an entry, and returns its source, or null if it needs none. */
    @Nullable
    Alias declare(Statement.Declaration entry) {
        PathBinder paths = new PathBinder(ledger, names);
        boolean left = entry.kind() == Statement.JoinKind.LEFT;
        Node.Name subtype = entry.target() instanceof Node.Treat treat ? treat.entity() : null;
        Node target = entry.target() instanceof Node.Treat treat ? treat.value() : entry.target();
        boolean first = names.from.isEmpty() && entry.kind() == Statement.JoinKind.ROOT;
        String alias = entry.alias() == null && first ? "this" : entry.alias();

        Plural plural = null;
        Expression id = null;
        AtLink joinedLink = null;
        Term term;
        EntityScope scope;
        if (target instanceof Node.Name name
                && (isEntity(name) || (!paths.isPath(name) && (first || name.owner() == null)))) {
            EntityTerm entity = ledger.entity(name);
            term = entity;
            scope = ledger.scope(entity);
        } else {
            PathEnd place = left ? leftJoined(target, paths) : paths.place(target);
            plural = paths.plural(place, target.at());
            if (PathBinder.isReference(place)) {
                id = paths.value(place, target.at());
                term = id.term();
                scope = ledger.scope((EntityTerm) term);
            } else {
                if (plural == null && (place instanceof AtLink ? !first && !(left && entry.on() != null) : true)) {
                    declareSingle(entry, place, subtype, paths);
                    return null;
                }
                plural = plural != null ? plural : ((AtLink) place).link();
                term = plural.member();
                scope = plural instanceof Plural.Linked linked && linked.step() != null
                        ? linked.step().target()
                        : null;
                joinedLink = place instanceof AtLink link ? link : null;
            }
        }

        Alias source = ledger.source(
                alias != null ? alias : plural != null ? plural.toString() : term.name(), term, scope, entry.at());
        List<Expression> where = names.guards;
        List<Expression> on = left ? new ArrayList<>() : List.of();
        names.guards = left ? on : where;
        names.from.add(new Origin(source, plural, left, on));
        if (id != null) {
            names.guards.add(new Comparison(Relop.EQUAL, Column.of(source), id));
        } else if (joinedLink != null) {
            ledger.joins(source, joinedLink);
        }
        Alias narrowed = paths.narrowed(source);
        narrowed = subtype == null ? narrowed : paths.downcast(narrowed, subtype);
        if (narrowed != source || subtype != null) {
            names.guard(narrowed);
        }
        names.declare(
                alias,
                term instanceof EntityTerm
                        ? new AtEntity(narrowed)
                        : new AtValue(new Current(Current.Aspect.VALUE, source, term)),
                entry.at());
        names.beingLeftJoined = left ? source : null;
        addCondition(entry);
        names.beingLeftJoined = null;
        names.guards = where;
        return source;
    }

    /** In the condition of a left join, a path across a missing link is null and no more. */
    private void addCondition(Statement.Declaration entry) {
        if (entry.on() != null) {
            List<Expression> conditions = names.guards;
            names.guards = entry.kind() == Statement.JoinKind.LEFT ? new ArrayList<>() : conditions;
            conditions.add(values.condition(entry.on()));
            names.guards = conditions;
        }
    }

    /** Each link on the way to what a left join joins is a left join too. */
    private PathEnd leftJoined(Node target, PathBinder paths) {
        names.joinsLeft = true;
        PathEnd place = paths.place(target);
        names.joinsLeft = false;
        return place;
    }

    private boolean isEntity(Node.Name name) {
        String written = name.dotted();
        return written != null && ledger.vocabulary().entity(written) != null;
    }

    private void declareSingle(
            Statement.Declaration entry, PathEnd place, Node.@Nullable Name subtype, PathBinder paths) {
        boolean left = entry.kind() == Statement.JoinKind.LEFT;
        PathEnd joined = place;
        if (place instanceof AtLink link) {
            Alias target = paths.crossed(link, entry.at(), false);
            target = subtype == null ? target : paths.downcast(target, subtype);
            if (left) {
                names.leftJoined.add(target);
            } else {
                names.guard(target);
            }
            joined = new AtEntity(target);
        } else if (Kind.of(place.term()) != Kind.EMBEDDED
                || subtype != null
                || (left && entry.on() != null)
                || names.from.isEmpty()) {
            throw entry.target()
                    .at()
                    .mistake("\"" + entry.target().at()
                            + "\" cannot be joined. Name a link, a collection or an entity type.");
        }
        names.declare(entry.alias(), joined, entry.at());
        addCondition(entry);
    }
}
