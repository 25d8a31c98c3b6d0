package dev.larchdb.data.template.jpql.internal.result;

import dev.larchdb.data.criteria.internal.EntityQueries;
import dev.larchdb.data.criteria.internal.ProjectionById;
import dev.larchdb.data.criteria.internal.ProjectionType;
import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.mapping.internal.annotations.LarchAnnotations;
import dev.larchdb.data.mapping.internal.link.Refs;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.template.jpql.internal.terms.ClassTerm;
import dev.larchdb.data.template.jpql.internal.terms.ClassVocabulary;
import dev.larchdb.data.template.jpql.internal.terms.JavaTypes;
import dev.larchdb.data.template.jpql.internal.terms.MappedTerm;
import dev.larchdb.engine.jpql.internal.block.ResultItem;
import dev.larchdb.engine.jpql.internal.syntax.StatementException;
import dev.larchdb.engine.jpql.internal.syntax.Suggestion;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.lang.reflect.Constructor;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/** Gives one item of a select clause the Java type that is declared for it, and notes the entities to load. */
final class CellFactory {
    private static final ResolvableType ANYTHING = ResolvableType.forClass(Object.class);
    private static final Pattern PATH = Pattern.compile("(?U)(?:\\w+\\.)*+(\\p{Alpha}\\w*)");

    private final ClassVocabulary vocabulary;
    private final @Nullable EntityQueries queries;
    private final Set<ResultItem.Single> loaded = new LinkedHashSet<>();
    private final Set<ResultItem.Single> projected = new LinkedHashSet<>();

    CellFactory(ClassVocabulary vocabulary, @Nullable EntityQueries queries) {
        this.vocabulary = vocabulary;
        this.queries = queries;
    }

    /** Returns the columns whose entities the cells so far need whole. */
    List<ResultItem.Single> loaded() {
        return List.copyOf(loaded);
    }

    /** Returns the columns of whose entities they need only a part. */
    List<ResultItem.Single> projected() {
        return List.copyOf(projected);
    }

    /** Returns an item's alias, or else the last step of its path. */
    static @Nullable String nameOf(ResultItem item) {
        if (item.alias() == null && item instanceof ResultItem.Single single) {
            Matcher path = PATH.matcher(single.text());
            return path.matches() ? path.group(1) : null;
        }
        return item.alias();
    }

    /** Tells whether an item is of a type as it is. */
    boolean isNatural(ResultItem item, ResolvableType wanted) {
        return ClassUtils.isAssignable(wanted.toClass(), typeOf(item, wanted));
    }

    Cell of(ResultItem item, ResolvableType wanted) {
        Class<?> type = ClassUtils.resolvePrimitiveIfNecessary(wanted.toClass());
        Class<?> own = typeOf(item, wanted);
        if (item instanceof ResultItem.Constructed object) {
            Cell made = made(object, own);
            return type.isAssignableFrom(own)
                    ? made
                    : converted(made, own, wanted, object.at().toString());
        }
        ResultItem.Single single = (ResultItem.Single) item;
        int column = single.column();
        Term term = single.term();
        if (term instanceof ClassTerm entity) {
            return entity(single, entity, wanted);
        }
        Cell value = (row, context) -> {
            Object stored = row[column];
            Object result = stored == null
                    ? null
                    : term instanceof MappedTerm mapped
                            ? mapped.toResult(stored, context::loader)
                            : term.toResult(stored);
            return result instanceof ClassTerm subtype ? subtype.model().type() : result;
        };
        if (type.isAssignableFrom(own)) {
            return value;
        } else if (!ProjectionType.isPlain(own) && !ProjectionType.isPlain(type) && !own.isAssignableFrom(type)) {
            checkParts(term, type);
        }
        return converted(value, own, wanted, single.text());
    }

    Cell array(List<ResultItem> items, Class<?> element) {
        List<Cell> parts = items.stream()
                .map(item -> of(item, ResolvableType.forClass(element)))
                .toList();
        Class<? extends Object[]> type = element.arrayType().asSubclass(Object[].class);
        return element == Object.class
                ? (row, context) -> Cell.readAll(parts, row, context)
                : (row, context) -> Arrays.copyOf(Cell.readAll(parts, row, context), parts.size(), type);
    }

    Cell list(List<ResultItem> items) {
        List<Cell> parts = items.stream().map(item -> of(item, ANYTHING)).toList();
        return (row, context) -> new ArrayList<>(Arrays.asList(Cell.readAll(parts, row, context)));
    }

    /** The key of a value without an alias is its position from 0, as in Hibernate. */
    Cell map(List<ResultItem> items) {
        Map<String, Cell> parts = new LinkedHashMap<>();
        for (ResultItem item : items) {
            parts.put(Objects.requireNonNullElse(item.alias(), String.valueOf(parts.size())), of(item, ANYTHING));
        }
        return (row, context) -> {
            Map<String, @Nullable Object> values = new LinkedHashMap<>();
            parts.forEach((name, part) -> values.put(name, part.read(row, context)));
            return values;
        };
    }

    Cell constructed(Class<?> type, List<ResultItem> items) {
        Constructor<?> constructor = Constructors.choose(
                type,
                items.stream().<Class<?>>map(item -> typeOf(item, ANYTHING)).toList());
        List<Cell> arguments = new ArrayList<>();
        for (int i = 0; i < items.size(); i++) {
            ResolvableType parameter = ResolvableType.forConstructorParameter(constructor, i);
            boolean optional = parameter.toClass() == Optional.class;
            Cell argument = of(items.get(i), optional ? parameter.getGeneric(0) : parameter);
            arguments.add(optional ? (row, context) -> Optional.ofNullable(argument.read(row, context)) : argument);
        }
        return (row, context) -> Constructors.call(constructor, Cell.readAll(arguments, row, context));
    }

    private Cell made(ResultItem.Constructed object, Class<?> type) {
        if (type == Map.class) {
            return map(object.items());
        } else if (type == List.class) {
            return list(object.items());
        }
        try {
            return constructed(type == Map.Entry.class ? AbstractMap.SimpleImmutableEntry.class : type, object.items());
        } catch (StatementException inner) {
            throw inner;
        } catch (IllegalArgumentException e) {
            throw object.at().mistake(String.valueOf(e.getMessage()));
        }
    }

    private Cell entity(ResultItem.Single item, ClassTerm term, ResolvableType wanted) {
        EntityModel<?> model = term.model();
        Class<?> type = wanted.toClass();
        BiFunction<Object, RowContext, @Nullable Object> byId;
        if (type == Ref.class && wanted.getGeneric(0).toClass().isAssignableFrom(model.type())) {
            byId = (id, context) -> Refs.lazy(term.sessions(), model, id, null);
        } else if (type.isAssignableFrom(model.type())) {
            loaded.add(item);
            byId = (id, context) -> context.loader().entity(model, id);
        } else if (model.type().isAssignableFrom(type)) {
            loaded.add(item);
            byId = (id, context) -> Conversions.cast(context.loader().entity(model, id), type, item.text());
        } else if (queries == null
                || ProjectionType.isPlain(type)
                || type == Ref.class
                || LarchAnnotations.isEntity(type)) {
            throw Conversions.none(item.text(), model.type(), type);
        } else {
            projected.add(item);
            ProjectionById projection = queries.projection(model.type(), type);
            byId = (id, context) -> projection.read(id, context.space(), context.loader(), context.proxies());
        }
        int column = item.column();
        return (row, context) -> row[column] == null ? null : byId.apply(row[column], context);
    }

    private static void checkParts(Term embedded, Class<?> projection) {
        for (ProjectionType.Property property : ProjectionType.of(projection).properties()) {
            if (!property.isFlag() && embedded.property(property.name()) == null) {
                throw new IllegalArgumentException(
                        embedded.name() + " has no \"" + property.name() + "\" for " + projection.getSimpleName() + "."
                                + Suggestion.among(property.name(), embedded.propertyNames()));
            }
        }
    }

    private static Cell converted(Cell cell, Class<?> own, ResolvableType wanted, String text) {
        Conversions.check(text, own, wanted.toClass());
        return (row, context) -> {
            Object value = cell.read(row, context);
            return value == null ? null : Conversions.convert(value, wanted, text, context.proxies());
        };
    }

    /** A class needs no package where it is the one that is declared for the item. */
    private Class<?> typeOf(ResultItem item, ResolvableType wanted) {
        if (item instanceof ResultItem.Single single) {
            return JavaTypes.of(single.term());
        }
        ResultItem.Constructed object = (ResultItem.Constructed) item;
        String name = object.className();
        if (name.equalsIgnoreCase("map") || name.equalsIgnoreCase("list")) {
            return name.equalsIgnoreCase("map") ? Map.class : List.class;
        }
        Class<?> declared = wanted.toClass();
        Class<?> type = name.equals(declared.getSimpleName()) || name.equals(declared.getCanonicalName())
                ? declared
                : vocabulary.classNamed(name);
        if (type == null) {
            throw object.at().mistake("There is no class " + name + ". Give its name with its package.");
        }
        return type;
    }
}
