package dev.larchdb.engine.jpql.internal.bind;

import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.query.internal.path.EntityScope;
import dev.larchdb.engine.eav.query.internal.path.Field;
import dev.larchdb.engine.eav.query.internal.path.FieldUpdate.Versions;
import dev.larchdb.engine.jpql.internal.block.BoundStatement;
import dev.larchdb.engine.jpql.internal.block.RowSet;
import dev.larchdb.engine.jpql.internal.expression.Alias;
import dev.larchdb.engine.jpql.internal.expression.Application;
import dev.larchdb.engine.jpql.internal.expression.Column;
import dev.larchdb.engine.jpql.internal.expression.Constant;
import dev.larchdb.engine.jpql.internal.expression.Expression;
import dev.larchdb.engine.jpql.internal.expression.Part;
import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import dev.larchdb.engine.jpql.internal.syntax.Statement;
import dev.larchdb.engine.jpql.internal.vocabulary.EntityTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.PlainTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Binds an update or a delete, as a select of each entity and its new values. */
final class ChangeBinder {
    private final Ledger ledger;
    private final Namespace names;
    private final ExpressionBinder values;
    private final PathBinder paths;
    private final List<Expression> row = new ArrayList<>();
    private final List<BoundStatement.Target> targets = new ArrayList<>();
    private Versions versions = Versions.RAISED_IF_CHANGED;

    ChangeBinder(Ledger ledger, Namespace names, ExpressionBinder values) {
        this.ledger = ledger;
        this.names = names;
        this.values = values;
        this.paths = new PathBinder(ledger, names);
    }

    BoundStatement bind(Statement.Modification statement) {
        Alias entity = Objects.requireNonNull(new FromBinder(ledger, names, values).declare(statement.target()));
        names.withoutAggregates = "an update or a delete";
        if (statement.where() != null) {
            Expression condition = values.condition(statement.where());
            names.guards.add(condition);
        }
        List<Expression> where = List.copyOf(names.guards);
        if (ledger.vocabulary().servesJpa()) {
            versions = statement.versioned() ? Versions.RAISED : Versions.AS_GIVEN;
        }
        row.add(Column.of(entity));
        for (Statement.Assignment assignment : statement.assignments()) {
            PathEnd place = paths.place(assignment.path());
            assign(entity, place, assignment.path().at(), term -> {
                Expression value = values.value(assignment.value(), term);
                Typing.common(term, value.term(), assignment.value().at());
                return value;
            });
        }
        RowSet rows = new RowSet.Block(
                names.from, where, false, List.of(), List.of(), null, row, RowSet.Repeats.KEPT, List.of());
        return ledger.finish(
                rows,
                List.of(),
                new BoundStatement.Change(
                        entity, statement.assignments().isEmpty(), targets, versions, statement.at()));
    }

    /** The function binds the new value, once its place is known to take one. */
    private void assign(Alias entity, PathEnd place, Excerpt at, Function<Term, Expression> newValue) {
        if (PathBinder.hasScatteredParts(place)) {
            Expression whole = newValue.apply(place.term());
            for (String part : place.term().propertyNames()) {
                assign(entity, paths.step(place, part, at), at, term -> new Part(whole, part, term));
            }
            return;
        }
        Column target = target(place, entity, at);
        Expression value = newValue.apply(target.term());
        if (versions != Versions.AS_GIVEN && isVersion(target, entity)) {
            if (!(value instanceof Application sum
                    && sum.function().equals("+")
                    && sum.operands().contains(target)
                    && sum.operands().contains(new Constant(1, PlainTerm.INT)))) {
                throw at.mistake(
                        "A version rises by itself. It can only be set to itself plus 1, which raises it even if nothing else changes.");
            }
            versions = Versions.RAISED;
        } else if (targets.stream().anyMatch(each -> each.column().equals(target))) {
            throw at.mistake(target + " is set twice.");
        } else {
            targets.add(new BoundStatement.Target(target, fitting(entity, target, at)));
            row.add(value);
        }
    }

    private static UnaryOperator<@Nullable Object> fitting(Alias entity, Column target, Excerpt at) {
        try {
            return ((EntityTerm) entity.term())
                    .assigning(target.name().substring(entity.toString().length() + 1));
        } catch (IllegalArgumentException e) {
            throw at.mistake(String.valueOf(e.getMessage()));
        }
    }

    private Column target(PathEnd place, Alias entity, Excerpt at) {

        if (place instanceof PathEnd.AtLink link && link.property().many()) {
            throw at.mistake("An update cannot set " + link.link()
                    + ", which links to many entities. Load the entity, change it and save it.");
        }
        if (place instanceof PathEnd.AtLink link && link.isInverse()) {
            throw at.mistake("An update cannot set " + link.link()
                    + ", which is the inverse of a link. Load the entity, change it and save it.");
        }
        if (!(paths.whole(place, at) instanceof Column column) || column.alias() != entity) {
            throw at.mistake(
                    "An update sets only the entity's own attributes and links, and this lies across a link. Update the entities that hold it.");
        }
        Field field = column.field();
        if ((field != null && !field.inRow()) || place instanceof PathEnd.AtEntity) {
            throw at.mistake("An id cannot be changed.");
        }
        return column;
    }

    private static boolean isVersion(Column target, Alias entity) {
        EntityScope scope = entity.scope();
        StoredAttribute version = scope == null ? null : scope.type().version();
        return version != null && target.field() != null && target.field().slot() == version.slot();
    }
}
