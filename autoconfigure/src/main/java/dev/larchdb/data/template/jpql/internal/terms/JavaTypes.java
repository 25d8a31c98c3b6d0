package dev.larchdb.data.template.jpql.internal.terms;

import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.mapping.internal.kotlin.InlineClass;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.jpql.internal.function.ReportedNumber;
import dev.larchdb.engine.jpql.internal.vocabulary.JdbcDateTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Kind;
import dev.larchdb.engine.jpql.internal.vocabulary.PropertyTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.SubtypeTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.time.temporal.Temporal;
import java.util.Calendar;
import java.util.Collection;
import java.util.Date;
import java.util.stream.Stream;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/** The Java types that a term gives as results and takes as arguments. */
public final class JavaTypes {
    private JavaTypes() {}

    /** Returns the class of a term's results, which is {@code Object} if only each value tells. */
    public static Class<?> of(Term term) {
        if (term instanceof ClassTerm entity) {
            return entity.model().type();
        } else if (term instanceof MappedTerm mapped) {
            return mapped.javaType();
        } else if (term instanceof EnumTerm constants) {
            return constants.type();
        } else if (term instanceof SubtypeTerm) {
            return Class.class;
        } else if (term instanceof JdbcDateTerm date) {
            return switch (date.stored()) {
                case DATE -> java.sql.Date.class;
                case TIME -> java.sql.Time.class;
                default -> java.sql.Timestamp.class;
            };
        }
        return ReportedNumber.reportedOf(term) instanceof ValueType.Scalar scalar ? scalar.javaType() : Object.class;
    }

    /** Tells whether arguments of a declared type may suit a term. */
    public static boolean suits(ResolvableType declared, Term term) {
        Class<?> type = ClassUtils.resolvePrimitiveIfNecessary(InlineClass.unboxedType(declared.toClass()));
        Class<?> own = of(term);
        if (own.isAssignableFrom(declared.toClass()) || own.isAssignableFrom(type) || type.isAssignableFrom(own)) {
            return true;
        } else if (term instanceof ClassTerm entity) {
            Class<?> target = type == Ref.class ? declared.getGeneric(0).toClass() : type;
            return entity.model().root.type().isAssignableFrom(target)
                    || target.isAssignableFrom(own)
                    || (type.isInterface() && !Collection.class.isAssignableFrom(type))
                    || suits(declared, entity.id().term());
        } else if (term instanceof EnumTerm || term instanceof SubtypeTerm) {
            return type == String.class;
        }
        PropertyTerm part = term.comparedPart();
        return part != null ? suits(declared, part.term()) : converts(type, Kind.of(term));
    }

    public static boolean isTemporal(Class<?> type) {
        return Stream.of(Temporal.class, Date.class, Calendar.class).anyMatch(kind -> kind.isAssignableFrom(type));
    }

    private static boolean converts(Class<?> type, Kind kind) {
        return switch (kind) {
            case TRUTH -> type == Boolean.class;
            case NUMBER -> Number.class.isAssignableFrom(type);
            case TEXT -> type == String.class || type == Character.class || Enum.class.isAssignableFrom(type);
            case MOMENT, TIME_OF_DAY -> type == String.class || isTemporal(type);
            case OTHER -> type == String.class;
            case COLLECTION -> Collection.class.isAssignableFrom(type);
            case EMBEDDED, ENTITY -> false;
            case UNKNOWN -> true;
        };
    }
}
