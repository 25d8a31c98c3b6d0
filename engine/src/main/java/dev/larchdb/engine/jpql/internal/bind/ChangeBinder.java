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
import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import dev.larchdb.engine.jpql.internal.syntax.Node;
import dev.larchdb.engine.jpql.internal.syntax.Statement;
import dev.larchdb.engine.jpql.internal.vocabulary.PlainTerm;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Binds an update or a delete, as a select of each entity and its new values. */
record ChangeBinder(Ledger ledger, Namespace names, ExpressionBinder values) {
    BoundStatement bind(Statement.Modification statement) {
        Alias entity = Objects.requireNonNull(new FromBinder(ledger, names, values).declare(statement.target()));
        names.withoutAggregates = "an update or a delete";
        if (statement.where() != null) {
            Expression condition = values.condition(statement.where());
            names.guards.add(condition);
        }
        List<Expression> where = List.copyOf(names.guards);
        List<Expression> row = new ArrayList<>(List.of(Column.of(entity)));
        List<Column> targets = new ArrayList<>();
        Versions versions = !ledger.vocabulary().servesJpa()
                ? Versions.RAISED_IF_CHANGED
                : statement.versioned() ? Versions.RAISED : Versions.AS_GIVEN;
        for (Statement.Assignment assignment : statement.assignments()) {
            Excerpt at = assignment.path().at();
            Column target = target(assignment.path(), entity);
            Expression value = values.value(assignment.value(), target.term());
            Typing.common(target.term(), value.term(), assignment.value().at());
            if (versions != Versions.AS_GIVEN && isVersion(target, entity)) {
                if (!(value instanceof Application sum
                        && sum.function().equals("+")
                        && sum.operands().contains(target)
                        && sum.operands().contains(new Constant(1, PlainTerm.INT)))) {
                    throw at.mistake(
                            "A version rises by itself. It can only be set to itself plus 1, which raises it even if nothing else changes.");
                }
                versions = Versions.RAISED;
            } else if (targets.contains(target)) {
                throw at.mistake(target + " is set twice.");
            } else {
                targets.add(target);
                row.add(value);
            }
        }
        RowSet rows = new RowSet.Block(
                names.from, where, false, List.of(), List.of(), null, row, RowSet.Repeats.KEPT, List.of());
        return ledger.finish(
                rows,
                List.of(),
                new BoundStatement.Change(
                        entity, statement.assignments().isEmpty(), targets, versions, statement.at()));
    }

    private Column target(Node.Name path, Alias entity) {
        PathBinder paths = new PathBinder(ledger, names);
        PathEnd place = paths.place(path);
        if (place instanceof PathEnd.AtLink link && link.property().many()) {
            throw path.at()
                    .mistake("An update cannot set " + link.link()
                            + ", which links to many entities. Load the entity, change it and save it.");
        }
        if (place instanceof PathEnd.AtLink link && link.isInverse()) {
            throw path.at()
                    .mistake("An update cannot set " + link.link()
                            + ", which is the inverse of a link. Load the entity, change it and save it.");
        }
        if (!(paths.whole(place, path.at()) instanceof Column column) || column.alias() != entity) {
            throw path.at()
                    .mistake(
                            "An update sets only the entity's own attributes and links, and this lies across a link. Update the entities that hold it.");
        }
        Field field = column.field();
        if (field != null && !field.inRow()) {
            throw path.at().mistake("An id cannot be changed.");
        }
        return column;
    }

    private static boolean isVersion(Column target, Alias entity) {
        EntityScope scope = entity.scope();
        StoredAttribute version = scope == null ? null : scope.type().version();
        return version != null && target.field() != null && target.field().slot() == version.slot();
    }
}
