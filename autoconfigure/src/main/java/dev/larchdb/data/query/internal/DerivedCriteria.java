package dev.larchdb.data.query.internal;

import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.mapping.internal.kotlin.InlineClass;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.mapping.internal.model.StoredPath;
import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Operator;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.data.repository.core.RepositoryMetadata;
import org.springframework.data.repository.query.ParameterAccessor;
import org.springframework.data.repository.query.Parameters;
import org.springframework.data.repository.query.parser.Part;
import org.springframework.util.ClassUtils;
import org.springframework.util.ObjectUtils;

/** The conditions in a method's name, checked against its parameters, which wait for the arguments of a call. */
final class DerivedCriteria {
    /** One condition, whose arguments start at some place among the method's, unless its keyword holds them. */
    private record Slot(String path, Operator operator, boolean ignoreCase, int first, int count, List<Object> fixed) {
        Criteria bind(IntFunction<@Nullable Object> given) {
            List<@Nullable Object> arguments = new ArrayList<>(fixed);
            for (int i = 0; i < count; i++) {
                Object argument = given.apply(first + i);
                if (!takesMany(operator) || argument == null) {
                    arguments.add(argument);
                } else if (argument instanceof Iterable<?> values) {
                    values.forEach(arguments::add);
                } else {
                    arguments.addAll(Arrays.asList(ObjectUtils.toObjectArray(argument)));
                }
            }
            return new Criteria.Condition(path, operator, arguments, ignoreCase);
        }
    }

    private final List<List<Slot>> alternatives = new ArrayList<>();

    DerivedCriteria(
            List<List<MethodName.Term>> terms,
            Method method,
            RepositoryMetadata metadata,
            Parameters<?, ?> parameters,
            EntityModel<?> model) {
        int needed = terms.stream()
                .flatMap(List::stream)
                .mapToInt(term -> term.keyword().getNumberOfArguments())
                .sum();
        int declared = parameters.getBindableParameters().getNumberOfParameters();
        if (needed != declared) {
            throw new IllegalArgumentException(
                    "its name asks for " + needed + " arguments, but it has " + declared + ".");
        }
        int next = 0;
        for (List<MethodName.Term> alternative : terms) {
            List<Slot> slots = new ArrayList<>();
            for (MethodName.Term part : alternative) {
                StoredPath path = StoredPath.of(model, part.path());
                Slot slot = slot(part, path, next);
                for (int i = 0; i < slot.count(); i++) {
                    int index = parameters.getBindableParameter(next++).getIndex();
                    check(
                            slot,
                            path,
                            ResolvableType.forMethodParameter(method, index, metadata.getRepositoryInterface()));
                }
                slots.add(slot);
            }
            alternatives.add(slots);
        }
    }

    Criteria with(ParameterAccessor arguments) {
        return bind(arguments::getBindableValue);
    }

    /** Returns the criteria with null for each argument, which is enough to check them against the schema. */
    Criteria withoutArguments() {
        return bind(place -> null);
    }

    private Criteria bind(IntFunction<@Nullable Object> given) {
        Criteria any = null;
        for (List<Slot> slots : alternatives) {
            Criteria all = slots.get(0).bind(given);
            for (int i = 1; i < slots.size(); i++) {
                all = all.and(slots.get(i).bind(given));
            }
            any = any == null ? all : any.or(all);
        }
        return any == null ? Criteria.all() : any;
    }

    private static Slot slot(MethodName.Term part, StoredPath path, int first) {
        String name = part.path();
        boolean ignoreCase = switch (part.ignoreCase()) {
            case ALWAYS -> true;
            case WHEN_POSSIBLE -> path.type() == String.class;
            case NEVER -> false;
        };
        List<Object> fixed = List.of();
        if (part.keyword() == Part.Type.TRUE || part.keyword() == Part.Type.FALSE) {
            if (path.type() != Boolean.class) {
                throw new IllegalArgumentException("True and False need a boolean, which '" + name + "' is not.");
            }
            fixed = List.of(part.keyword() == Part.Type.TRUE);
        }
        return new Slot(
                name,
                operator(part.keyword()),
                ignoreCase,
                first,
                part.keyword().getNumberOfArguments(),
                fixed);
    }

    private static Operator operator(Part.Type type) {
        return switch (type) {
            case SIMPLE_PROPERTY, TRUE, FALSE -> Operator.EQUAL;
            case NEGATING_SIMPLE_PROPERTY -> Operator.NOT_EQUAL;
            case LESS_THAN, BEFORE -> Operator.LESS_THAN;
            case LESS_THAN_EQUAL -> Operator.AT_MOST;
            case GREATER_THAN, AFTER -> Operator.GREATER_THAN;
            case GREATER_THAN_EQUAL -> Operator.AT_LEAST;
            case BETWEEN -> Operator.BETWEEN;
            case IN -> Operator.IN;
            case NOT_IN -> Operator.NOT_IN;
            case IS_NULL -> Operator.IS_NULL;
            case IS_NOT_NULL, EXISTS -> Operator.IS_NOT_NULL;
            case IS_EMPTY -> Operator.IS_EMPTY;
            case IS_NOT_EMPTY -> Operator.IS_NOT_EMPTY;
            case LIKE -> Operator.LIKE;
            case NOT_LIKE -> Operator.NOT_LIKE;
            case STARTING_WITH -> Operator.STARTING_WITH;
            case ENDING_WITH -> Operator.ENDING_WITH;
            case CONTAINING -> Operator.CONTAINING;
            case NOT_CONTAINING -> Operator.NOT_CONTAINING;
            case REGEX -> Operator.MATCHING;
            case NEAR, WITHIN ->
                throw new IllegalArgumentException("Larch has no geospatial queries. Use Between on each coordinate.");
        };
    }

    private static void check(Slot slot, StoredPath path, ResolvableType declared) {
        ResolvableType type = declared.toClass() == Optional.class ? declared.getGeneric(0) : declared;
        if (takesMany(slot.operator())) {
            if (!type.isArray() && !Iterable.class.isAssignableFrom(type.toClass())) {
                throw new IllegalArgumentException("In and NotIn need a collection or an array for '" + slot.path()
                        + "', but the parameter is a " + type.toClass().getSimpleName() + ".");
            }
            type = type.isArray()
                    ? type.getComponentType()
                    : type.as(Iterable.class).getGeneric(0);
        }
        Class<?> given = boxed(type.toClass());
        Class<?> expected = path.type();
        boolean fits = fits(given, expected)
                || fitsUnboxed(given, path.link() ? path.idType() : expected)
                || ((given == String.class || given == Character.class) && takesText(slot, path))
                || (path.link() && (given == Ref.class || fits(given, path.idType())));
        if (!fits) {
            String hint = Iterable.class.isAssignableFrom(given) ? " To match any of several values, add In." : "";
            throw new IllegalArgumentException("'" + slot.path() + "' has the type " + expected.getSimpleName()
                    + ", but the parameter has " + given.getSimpleName() + "." + hint);
        }
    }

    private static boolean fitsUnboxed(Class<?> given, Class<?> expected) {
        return fits(boxed(InlineClass.unboxedType(given)), boxed(InlineClass.unboxedType(expected)));
    }

    private static boolean fits(Class<?> given, Class<?> expected) {
        return expected.isAssignableFrom(given)
                || given.isAssignableFrom(expected)
                || (Number.class.isAssignableFrom(given) && Number.class.isAssignableFrom(expected));
    }

    /** Tells whether a test is of a value's text, as it can be for an enum or a URI too. */
    private static boolean takesText(Slot slot, StoredPath path) {
        return switch (slot.operator()) {
            case LIKE, NOT_LIKE, STARTING_WITH, ENDING_WITH, MATCHING -> true;
            case CONTAINING, NOT_CONTAINING -> !path.collection();
            default -> slot.ignoreCase();
        };
    }

    private static boolean takesMany(Operator operator) {
        return operator == Operator.IN || operator == Operator.NOT_IN;
    }

    private static Class<?> boxed(Class<?> type) {
        return ClassUtils.resolvePrimitiveIfNecessary(type);
    }
}
