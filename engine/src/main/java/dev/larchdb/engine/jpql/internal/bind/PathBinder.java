package dev.larchdb.engine.jpql.internal.bind;

import dev.larchdb.engine.eav.query.internal.path.EntityScope;
import dev.larchdb.engine.eav.query.internal.path.Field;
import dev.larchdb.engine.eav.query.internal.path.Step;
import dev.larchdb.engine.jpql.internal.bind.PathEnd.AtEntity;
import dev.larchdb.engine.jpql.internal.bind.PathEnd.AtField;
import dev.larchdb.engine.jpql.internal.bind.PathEnd.AtLink;
import dev.larchdb.engine.jpql.internal.bind.PathEnd.AtValue;
import dev.larchdb.engine.jpql.internal.block.Origin;
import dev.larchdb.engine.jpql.internal.expression.Alias;
import dev.larchdb.engine.jpql.internal.expression.Application;
import dev.larchdb.engine.jpql.internal.expression.Assembly;
import dev.larchdb.engine.jpql.internal.expression.Column;
import dev.larchdb.engine.jpql.internal.expression.Comparison;
import dev.larchdb.engine.jpql.internal.expression.Current;
import dev.larchdb.engine.jpql.internal.expression.Expression;
import dev.larchdb.engine.jpql.internal.expression.Part;
import dev.larchdb.engine.jpql.internal.expression.Plural;
import dev.larchdb.engine.jpql.internal.function.Builtin;
import dev.larchdb.engine.jpql.internal.function.ReportedNumber;
import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import dev.larchdb.engine.jpql.internal.syntax.Node;
import dev.larchdb.engine.jpql.internal.syntax.Relop;
import dev.larchdb.engine.jpql.internal.syntax.StatementException;
import dev.larchdb.engine.jpql.internal.syntax.Suggestion;
import dev.larchdb.engine.jpql.internal.vocabulary.EntityTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Kind;
import dev.larchdb.engine.jpql.internal.vocabulary.PropertyTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import dev.larchdb.engine.jpql.internal.vocabulary.Vocabulary;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Resolves paths, step by step, and the functions that stand for a part of an alias, such as {@code key(m)}. */
record PathBinder(Ledger ledger, Namespace names) {
    static final Set<String> FUNCTIONS = Set.of("key", "value", "index", "object", "id", "version", "type");

    /** Tells whether a node is a path. A name that starts at no alias and no attribute may be a constant. */
    boolean isPath(Node node) {
        if (node instanceof Node.Name name) {
            return name.owner() == null
                    ? start(name) != null
                    : !(root(name) instanceof Node.Name first) || isPath(first);
        }
        return node instanceof Node.Treat || (node instanceof Node.Call call && FUNCTIONS.contains(call.function()));
    }

    PathEnd place(Node node) {
        if (node instanceof Node.Name name) {
            PathEnd place = name.owner() == null ? start(name) : step(place(name.owner()), name.name(), name.at());
            if (place == null) {
                throw unknown(name);
            }
            return place;
        } else if (node instanceof Node.Treat treat) {
            return new AtEntity(downcast(entity(treat.value()), treat.entity()));
        } else if (node instanceof Node.Call call && FUNCTIONS.contains(call.function())) {
            if (call.operands().size() != 1) {
                throw call.at().mistake(call.function() + " takes one alias.");
            }
            return aspect(call, call.operands().get(0));
        }
        throw node.at().mistake("A path is needed here, which starts at an alias.");
    }

    /** Returns the one value at a place. */
    Expression value(PathEnd place, Excerpt at) {
        if (hasScatteredParts(place)) {
            return assembled(place, at, true);
        }
        PropertyTerm part = place.term().comparedPart();
        return whole(part == null ? place : inside(place, part), at);
    }

    /** Tells an embedded value whose parts are to be read and set one by one, since some may be stored elsewhere. */
    static boolean hasScatteredParts(PathEnd place) {
        return place instanceof AtField field && field.term().isOnlyParts() && !isWithinId(field);
    }

    private static boolean isWithinId(AtField field) {
        return (field.dotted() + ".")
                .startsWith(((EntityTerm) field.alias().term()).id().name() + ".");
    }

    private Expression assembled(PathEnd place, Excerpt at, boolean outermost) {
        List<String> parts = List.copyOf(place.term().propertyNames());
        List<Expression> values = new ArrayList<>();
        for (String part : parts) {
            PathEnd inner = step(place, part, at);
            values.add(hasScatteredParts(inner) ? assembled(inner, at, false) : value(inner, at));
        }
        return new Assembly(parts, values, outermost, place.term());
    }

    /** Returns that value with all its parts, also where one of them stands for it. */
    Expression whole(PathEnd place, Excerpt at) {
        if (place instanceof AtEntity entity) {
            return Column.of(entity.alias());
        } else if (place instanceof AtLink link) {
            return Column.of(crossed(link, at, link.isInverse()));
        } else if (place instanceof AtField field) {
            return new Column(field.alias(), stored(field), field.term(), field.name());
        }
        return ((AtValue) place).value();
    }

    /** Returns the many values at a place, or null if it has one. */
    @Nullable
    Plural plural(PathEnd place, Excerpt at) {
        if (place instanceof AtLink link) {
            return link.property().many() ? link.link() : null;
        }
        Term element = place instanceof AtEntity ? null : place.term().element();
        return element == null ? null : new Plural.Stored(value(place, at), element);
    }

    Plural plural(Node node) {
        Plural plural = plural(place(node), node.at());
        if (plural == null) {
            throw node.at().mistake("\"" + node.at() + "\" is not a collection.");
        }
        return plural;
    }

    /** Crosses a link to one entity. If that is a join, rows without such an entity are dropped. */
    Alias crossed(AtLink link, Excerpt at, boolean join) {
        if (link.property().many()) {
            throw at.mistake(link.link() + " is a collection. Join it to reach its members, as in \"join " + link.link()
                    + " x\", or test it with size, is empty or member of.");
        }
        return joined(narrowed(ledger.across(link.link(), link.property().name())), join);
    }

    /** An inverse may be declared with a subtype of those that link here, and then has only those. */
    Alias narrowed(Alias member) {
        return isNarrowed(member.term(), member.scope()) ? ledger.downcast(member, (EntityTerm) member.term()) : member;
    }

    boolean isNarrowed(Term member, @Nullable EntityScope stored) {
        EntityScope declared = stored != null && member instanceof EntityTerm entity ? ledger.scope(entity) : null;
        return stored != null && declared != null && !stored.type().isA(declared.type());
    }

    private Alias joined(Alias target, boolean join) {
        if (names.joinsLeft) {
            names.leftJoined.add(target);
        } else if (join && !names.isLeftJoined(target)) {
            names.guard(target);
        }
        return target;
    }

    Alias downcast(Alias entity, Node.Name name) {
        EntityTerm subtype = ledger.entity(name);
        if (!(entity.term() instanceof EntityTerm declared) || !(subtype.isA(declared) || declared.isA(subtype))) {
            throw name.at()
                    .mistake(subtype.name() + " is not a subtype of "
                            + entity.term().name() + ".");
        }
        return declared.isA(subtype) ? entity : ledger.downcast(entity, subtype);
    }

    StatementException unknown(Node.Name name) {
        Node.Name first = root(name) instanceof Node.Name start ? start : name;
        String nearest = Suggestion.nearest(first.name(), names.starts());
        return first.at()
                .mistake("\"" + first.name() + "\" is no alias and no attribute of this query."
                        + (nearest == null ? "" : " Did you mean \"" + nearest + "\"?"));
    }

    private static Node root(Node.Name name) {
        Node owner = name.owner();
        return owner == null ? name : owner instanceof Node.Name before ? root(before) : owner;
    }

    private @Nullable PathEnd start(Node.Name name) {
        PathEnd alias = names.alias(name.name(), true);
        if (alias != null) {
            return alias;
        }
        List<PathEnd> owners = names.having(name.name());
        if (owners.size() > 1) {
            throw name.at()
                    .mistake("Both " + owners.get(0).term().name() + " and "
                            + owners.get(1).term().name() + " have \"" + name.name() + "\". Put an alias before it.");
        } else if (!owners.isEmpty()) {
            return step(owners.get(0), name.name(), name.at());
        }
        Expression result = names.withoutAggregates == null ? names.results.get(name.name()) : null;
        return result != null ? new AtValue(result) : names.alias(name.name(), false);
    }

    PathEnd step(PathEnd from, String name, Excerpt at) {
        Term owner = from.term();
        if (isReference(from)) {
            EntityTerm entity = (EntityTerm) owner;
            return name.equals(entity.id().name())
                    ? new AtValue(retyped(value(from, at), entity.id().term(), at))
                    : step(new AtEntity(referenced(from, at, true)), name, at);
        }
        PathEnd detoured = detoured(from, name, at);
        if (detoured != null) {
            return detoured;
        }
        EntityTerm subtype = subtypeWith(owner, name);
        if (subtype != null) {
            Alias entity = from instanceof AtLink link ? crossed(link, at, true) : ((AtEntity) from).alias();
            return step(new AtEntity(ledger.downcast(entity, subtype)), name, at);
        }
        PropertyTerm property = property(owner, name, at);
        if (from instanceof AtField || from instanceof AtValue) {
            return inside(from, property);
        }
        boolean isId = property.name().equals(((EntityTerm) owner).id().name());
        Alias alias =
                from instanceof AtLink link ? crossed(link, at, !isId || link.isInverse()) : ((AtEntity) from).alias();
        if (isId && Kind.of(property.term()) != Kind.EMBEDDED) {
            Column id = Column.of(alias);
            return new AtValue(new Column(id.alias(), id.field(), property.term(), alias + "." + name));
        } else if (!(property.term() instanceof EntityTerm)) {
            return new AtField(alias, property.step(), property.term(), property.name());
        }
        ledger.reads(property.term());
        EntityScope scope = alias.scope();
        List<Step> links =
                scope == null ? List.of() : scope.path(property.step()).links();
        return new AtLink(
                new Plural.Linked(alias, links.isEmpty() ? null : links.get(0), property.term(), alias + "." + name),
                property);
    }

    /** Returns where a step leads if its path stands for another, and else null. */
    private @Nullable PathEnd detoured(PathEnd from, String name, Excerpt at) {
        PathEnd start = from instanceof AtField field ? new AtEntity(field.alias()) : from;
        EntityTerm.Detour detour = start.term() instanceof EntityTerm entity
                ? entity.detour(from instanceof AtField field ? field.dotted() + "." + name : name)
                : null;
        if (detour == null) {
            return null;
        }
        PathEnd end = walk(start, detour.path(), at);
        Term own = detour.term();
        if (own == null || own.equals(end.term())) {
            return end;
        }
        // The two share a column, which each may read as a type of its own.
        Term term = own.stored().equals(end.term().stored())
                ? own
                : ReportedNumber.of(end.term().stored(), own.stored());
        return new AtValue(retyped(value(end, at), term, at));
    }

    PathEnd walk(PathEnd start, String dotted, Excerpt at) {
        PathEnd place = start;
        for (String name : dotted.split("\\.", -1)) {
            place = step(place, name, at);
        }
        return place;
    }

    private static Expression retyped(Expression value, Term term, Excerpt at) {
        return value instanceof Column column
                ? new Column(column.alias(), column.field(), term, column.name())
                : new Application(term.name(), new Builtin.Resolved(term, operands -> operands[0]), List.of(value), at);
    }

    /** Tells an entity's id that is a value and no link, as it is inside the element of a collection. */
    static boolean isReference(PathEnd place) {
        return (place instanceof AtValue || place instanceof AtField) && place.term() instanceof EntityTerm;
    }

    /** Finds the entity of such an id, by a left join of its own. If this is a join, rows without one are dropped. */
    Alias referenced(PathEnd place, Excerpt at, boolean join) {
        Expression id = value(place, at);
        Alias target = ledger.referenced(id, () -> {
            Alias source = ledger.source(id.toString(), id.term(), ledger.scope((EntityTerm) id.term()), at);
            names.addAfter(
                    id.sources(),
                    new Origin(source, null, true, List.of(new Comparison(Relop.EQUAL, Column.of(source), id))),
                    at);
            return source;
        });
        return joined(target, join);
    }

    /** Returns the subtype that declares an attribute which an entity type lacks, if a path may go on there unasked. */
    private @Nullable EntityTerm subtypeWith(Term owner, String name) {
        Vocabulary vocabulary = ledger.vocabulary();
        if (!vocabulary.servesJpa()
                || !(owner instanceof EntityTerm entity)
                || entity.propertyNames().contains(name)) {
            return null;
        }
        List<EntityTerm> having = vocabulary.entityNames().stream()
                .map(vocabulary::entity)
                .filter(each ->
                        each != null && each.isA(entity) && each.propertyNames().contains(name))
                .toList();
        return having.stream()
                .filter(top -> having.stream().allMatch(each -> each.isA(top)))
                .findFirst()
                .orElse(null);
    }

    private static PathEnd inside(PathEnd embedded, PropertyTerm part) {
        return embedded instanceof AtField field
                ? new AtField(
                        field.alias(),
                        field.path() + "." + part.step(),
                        part.term(),
                        field.dotted() + "." + part.name())
                : new AtValue(new Part(((AtValue) embedded).value(), part.storedName(), part.term()));
    }

    private static PropertyTerm property(Term owner, String name, Excerpt at) {
        PropertyTerm property;
        try {
            property = owner.property(name);
        } catch (IllegalArgumentException e) {
            throw at.mistake(String.valueOf(e.getMessage()));
        }
        if (property != null) {
            return property;
        } else if (owner instanceof EntityTerm entity && name.equals("id")) {
            return entity.id();
        } else if (Kind.of(owner) == Kind.COLLECTION) {
            throw at.mistake("A collection has no \"" + name + "\". Join it to reach its elements, or use size(...).");
        }
        throw at.mistake(owner.name() + " has no \"" + name + "\"." + Suggestion.among(name, owner.propertyNames()));
    }

    private static @Nullable Field stored(AtField place) {
        EntityScope scope = place.alias().scope();
        Field field = scope == null ? null : scope.path(place.path()).field();
        return field == null || field.isUndefined() ? null : field.endsInCollection() ? field.collections() : field;
    }

    private Alias entity(Node node) {
        PathEnd place = place(node);
        if (place instanceof AtLink link) {
            return crossed(link, node.at(), false);
        } else if (place instanceof AtEntity entity) {
            return entity.alias();
        } else if (isReference(place)) {
            return referenced(place, node.at(), false);
        }
        throw node.at().mistake("\"" + node.at() + "\" is not an entity.");
    }

    private PathEnd aspect(Node.Call call, Node operand) {
        return switch (call.function()) {
            case "key", "index" -> new MemberPlaces(ledger, names, this).of(call, place(operand));
            case "type" -> new AtValue(new Current(Current.Aspect.TYPE, entity(operand), ledger.subtypes()));
            case "id", "version" -> {
                EntityTerm entity = (EntityTerm) entity(operand).term();
                PropertyTerm property = call.function().equals("id") ? entity.id() : entity.version();
                if (property == null) {
                    throw call.at().mistake(entity.name() + " has no version.");
                }
                yield step(place(operand), property.name(), call.at());
            }
            default -> place(operand);
        };
    }
}
