package dev.larchdb.data.mapping.internal.value;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.data.core.TypeInformation;
import org.springframework.util.ClassUtils;

/**
 * A place in a model where values lie.
 *
 * <p>The stored schema does not know every type argument: a parent entity's attribute serves all its subclasses, and
 * format 1 has none for the classes of a sealed type or the result of a converter. There it may take any value.
 *
 * @param declared the type with all its arguments
 * @param erased the type as the schema knows it
 * @param inherited whether the property is a parent entity's, whose mapper then defines the attribute
 * @param untyped whether this lies in a value for which the schema takes anything
 */
record Place(
        String where,
        TypeInformation<?> declared,
        TypeInformation<?> erased,
        boolean inherited,
        boolean untyped,
        @Nullable Around around) {

    /** The embedded values around a place, innermost first. */
    record Around(Place place, ValueMapper mapper) {}

    /** Returns the declared class, boxed. */
    Class<?> type() {
        return ClassUtils.resolvePrimitiveIfNecessary(declared.getType());
    }

    Place as(TypeInformation<?> otherDeclared, TypeInformation<?> otherErased) {
        return new Place(where, otherDeclared, untyped ? otherDeclared : otherErased, inherited, untyped, around);
    }

    /** Returns this place for a type that the schema knows without its arguments. */
    Place asRaw(TypeInformation<?> type) {
        return new Place(where, type, untyped ? type : TypeInformation.of(type.getType()), false, untyped, around);
    }

    Place asUntyped() {
        return new Place(where, declared, declared, inherited, true, around);
    }

    /** Returns the place of a part of these values, such as their elements. */
    Place part(Function<TypeInformation<?>, @Nullable TypeInformation<?>> part) {
        TypeInformation<?> ofDeclared = part.apply(declared);
        TypeInformation<?> ofErased = part.apply(erased);
        return as(
                ofDeclared == null ? TypeInformation.OBJECT : ofDeclared,
                ofErased == null ? TypeInformation.OBJECT : ofErased);
    }

    Place named(String property) {
        return new Place(where + "." + property, declared, erased, inherited, untyped, around);
    }

    /** Returns this place as the parts of its embedded value see it. */
    Place inside(ValueMapper mapper) {
        return new Place(where, declared, erased, inherited, untyped, new Around(this, mapper));
    }

    /** Returns the way to the embedded value around this place that has its type, if there is one. */
    @Nullable
    EnclosingMapper enclosing() {
        int level = 0;
        for (Around each = around; each != null; each = each.place().around(), level++) {
            Place outer = each.place();
            if (outer.untyped == untyped
                    && outer.erased.getType() == erased.getType()
                    && outer.erased.getTypeArguments().equals(erased.getTypeArguments())) {
                return new EnclosingMapper(each.mapper(), level);
            }
        }
        return null;
    }
}
