package dev.larchdb.jpa.internal.column;

import dev.larchdb.data.mapping.internal.value.ScalarMapper;
import jakarta.persistence.EnumeratedValue;
import jakarta.persistence.PersistenceException;
import jakarta.persistence.TemporalType;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.Serializable;
import java.lang.reflect.Field;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TimeZone;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.sql.rowset.serial.SerialBlob;
import javax.sql.rowset.serial.SerialClob;
import org.jspecify.annotations.Nullable;
import org.springframework.core.serializer.DefaultDeserializer;
import org.springframework.data.mapping.MappingException;
import org.springframework.util.ClassUtils;
import org.springframework.util.ObjectUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.SerializationUtils;

/** The basic types of the specification that the engine does not store as they are. */
@SuppressWarnings({"deprecation", "JavaUtilDate", "EnumOrdinal"}) // They are still part of the standard.
final class StandardForms {
    record Form(Class<?> columnType, BasicMapper.Conversion conversion) {}

    private interface Step<A, B> {
        B apply(A value) throws IOException, SQLException;
    }

    private StandardForms() {}

    /** Tells an array that is one column's value, and no collection. */
    static boolean covers(Class<?> type) {
        return type == char[].class || type == Character[].class || type == Byte[].class;
    }

    /** Tells a type whose stored length its user cannot see, and so should not be held to a default. */
    static boolean isOpaque(Class<?> type) {
        return !type.isEnum() && !covers(type) && ScalarMapper.find("", type) == null;
    }

    static boolean hasOwnValue(Class<?> constants) {
        return ownValue(constants) != null;
    }

    static Form of(String where, Class<?> type, ColumnDeclaration declared) {
        if (type.isEnum()) {
            return enumeration(where, type);
        } else if (Date.class.isAssignableFrom(type)) {
            return date(where, type, declared.temporal());
        } else if (Calendar.class.isAssignableFrom(type)) {
            return calendar(where, date(where, Date.class, declared.temporal()));
        } else if (type == char[].class) {
            return form(where, String.class, (char[] text) -> new String(text), String::toCharArray);
        } else if (type == Character[].class) {
            return form(
                    where,
                    String.class,
                    (Character[] text) -> Stream.of(text).map(String::valueOf).collect(Collectors.joining()),
                    text -> text.chars().mapToObj(each -> (char) each).toArray(Character[]::new));
        } else if (type == Byte[].class) {
            return form(where, byte[].class, StandardForms::unboxed, ObjectUtils::toObjectArray);
        } else if (type == Blob.class) {
            return form(
                    where,
                    byte[].class,
                    (Blob blob) -> blob.length() == 0 ? new byte[0] : blob.getBytes(1, (int) blob.length()),
                    SerialBlob::new);
        } else if (type == Clob.class) {
            return form(
                    where,
                    String.class,
                    (Clob clob) -> clob.length() == 0 ? "" : clob.getSubString(1, (int) clob.length()),
                    text -> new SerialClob(text.toCharArray()));
        } else if (type == TimeZone.class) {
            return form(where, String.class, TimeZone::getID, TimeZone::getTimeZone);
        } else if (type == Class.class) {
            return form(
                    where,
                    String.class,
                    (Class<?> named) -> named.getName(),
                    name -> ClassUtils.resolveClassName(name, null));
        } else if (Serializable.class.isAssignableFrom(type)) {
            DefaultDeserializer reader = new DefaultDeserializer(type.getClassLoader());
            return form(
                    where,
                    byte[].class,
                    (Object value) -> Objects.requireNonNull(SerializationUtils.serialize(value)),
                    bytes -> reader.deserialize(new ByteArrayInputStream(bytes)));
        }
        throw new MappingException(where + " is a " + type.getName() + ", which is no basic type. Make that class"
                + " @Embeddable, give the attribute an AttributeConverter, or mark it @Transient.");
    }

    private static Form enumeration(String where, Class<?> type) {
        Field own = ownValue(type);
        Map<Object, Object> values = new HashMap<>();
        Map<Object, Object> constants = new HashMap<>();
        for (Object constant : type.getEnumConstants()) {
            Object stated = own == null ? ((Enum<?>) constant).ordinal() : ReflectionUtils.getField(own, constant);
            Object value = stated instanceof Number number ? (Object) number.intValue() : String.valueOf(stated);
            values.put(constant, value);
            constants.put(value, constant);
        }
        boolean numbered = values.values().stream().allMatch(Integer.class::isInstance);
        Step<Object, Object> read = value -> {
            Object constant = constants.get(value);
            if (constant == null) {
                throw new PersistenceException(where + " holds " + value + ", which stands for no constant of "
                        + type.getSimpleName() + ". Put the constant back, or replace the value with an update.");
            }
            return constant;
        };
        Form form = form(where, Object.class, (Object constant) -> Objects.requireNonNull(values.get(constant)), read);
        return new Form(numbered ? Integer.class : String.class, form.conversion());
    }

    private static @Nullable Field ownValue(Class<?> constants) {
        for (Field field : constants.getDeclaredFields()) {
            if (field.isAnnotationPresent(EnumeratedValue.class)) {
                ReflectionUtils.makeAccessible(field);
                return field;
            }
        }
        return null;
    }

    private static Form date(String where, Class<?> type, @Nullable TemporalType temporal) {
        if (type == java.sql.Date.class || temporal == TemporalType.DATE) {
            return form(where, LocalDate.class, (Date date) -> local(date).toLocalDate(), java.sql.Date::valueOf);
        } else if (type == Time.class || temporal == TemporalType.TIME) {
            return form(
                    where,
                    LocalTime.class,
                    (Date date) -> local(date).toLocalTime(),
                    time -> new Time(
                            Timestamp.valueOf(time.atDate(LocalDate.EPOCH)).getTime()));
        }
        return form(
                where,
                Instant.class,
                (Date date) ->
                        date instanceof Timestamp stamp ? stamp.toInstant() : Instant.ofEpochMilli(date.getTime()),
                Timestamp::from);
    }

    private static Form calendar(String where, Form dates) {
        BasicMapper.Conversion date = dates.conversion();
        Form form = form(
                where,
                Object.class,
                (Calendar calendar) -> Objects.requireNonNull(date.toColumn().apply(calendar.getTime())),
                stored -> {
                    Calendar calendar = new GregorianCalendar();
                    calendar.setTime(
                            (Date) Objects.requireNonNull(date.toAttribute().apply(stored)));
                    return calendar;
                });
        return new Form(dates.columnType(), form.conversion());
    }

    private static LocalDateTime local(Date date) {
        return new Timestamp(date.getTime()).toLocalDateTime();
    }

    private static byte[] unboxed(Byte[] boxed) {
        byte[] bytes = new byte[boxed.length];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = boxed[i];
        }
        return bytes;
    }

    private static <A, C> Form form(String where, Class<C> column, Step<A, C> write, Step<C, Object> read) {
        return new Form(column, new BasicMapper.Conversion(passingNull(where, write), passingNull(where, read)));
    }

    @SuppressWarnings("unchecked")
    private static <A> Function<@Nullable Object, @Nullable Object> passingNull(String where, Step<A, ?> step) {
        return value -> {
            try {
                return value == null ? null : step.apply((A) value);
            } catch (IOException | SQLException e) {
                throw new PersistenceException(where + " could not be converted: " + e.getMessage(), e);
            }
        };
    }
}
