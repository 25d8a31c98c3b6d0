package dev.larchdb.data.template.jpql.internal.terms;

import dev.larchdb.data.mapping.internal.kotlin.InlineClass;
import dev.larchdb.data.mapping.internal.load.EntityLoader;
import dev.larchdb.data.mapping.internal.model.PropertyNames;
import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.data.mapping.internal.value.EnumMapper;
import dev.larchdb.data.mapping.internal.value.ValueMapper;
import dev.larchdb.data.mapping.internal.value.ValueProperty;
import dev.larchdb.engine.eav.internal.value.Display;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.jpql.internal.vocabulary.Kind;
import dev.larchdb.engine.jpql.internal.vocabulary.PlainTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.PropertyTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.time.ZoneId;
import java.util.Calendar;
import java.util.Collection;
import java.util.Date;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Values whose Java form is not the stored one: embedded, converted, or in a collection.
 *
 * @param whole the mapper of the embedded value that these values stand for, if they are the part by which it is compared
 */
public record MappedTerm(
        ValueMapper mapper, ValueType stored, @Nullable ValueMapper whole, ClassVocabulary vocabulary) implements Term {
    static Term of(ValueMapper mapper, ClassVocabulary vocabulary) {
        ValueType stored = mapper.storedType();
        if (vocabulary.servesJpa() && vocabulary.isEntity(mapper.javaType())) {
            return vocabulary.termFor(mapper.javaType());
        } else if (mapper instanceof EnumMapper) {
            return new EnumTerm(mapper.javaType());
        }
        return mapper.readsUnchanged(stored) ? new PlainTerm(stored) : new MappedTerm(mapper, stored, null, vocabulary);
    }

    static PropertyTerm property(ValueProperty value, ClassVocabulary vocabulary) {
        return property(value, of(value.mapper(), vocabulary));
    }

    static PropertyTerm property(ValueProperty value, Term term) {
        Accessor accessor = value.accessor();
        return new PropertyTerm(accessor.name(), value.storedName(), PropertyNames.step(accessor), term, false);
    }

    Class<?> javaType() {
        return (whole == null ? mapper : whole).javaType();
    }

    @Override
    public String name() {
        return javaType().getSimpleName();
    }

    @Override
    public Object toStored(Object argument) {
        ValueMapper own = whole == null ? mapper : whole;
        Object given = own.javaType().isInstance(argument) ? argument : InlineClass.unboxed(argument);
        Kind kind = Kind.of(stored);
        if (kind == Kind.EMBEDDED || kind == Kind.COLLECTION) {
            boolean elements = mapper.element() != null
                    && given instanceof Collection
                    && !mapper.javaType().isArray();
            if (elements || mapper.javaType().isInstance(given)) {
                return mapper.write(given, 0);
            }
            ValueProperty key = mapper.key();
            if (key != null && mapper.properties().size() == 1 && !Calendar.class.isAssignableFrom(javaType())) {
                return Map.of(key.storedName(), of(key.mapper(), vocabulary).toStored(given));
            }
            throw new IllegalArgumentException(
                    "the " + argument.getClass().getSimpleName() + " " + Display.value(argument) + " is no " + name());
        }
        Object comparand = own.comparand(given);
        return comparand != null ? comparand : new PlainTerm(stored).toStored(given);
    }

    @Override
    public Object toResult(Object value) {
        ValueProperty key = whole == null ? null : whole.key();
        return whole == null || key == null ? mapper.read(value) : whole.read(Map.of(key.storedName(), value));
    }

    /** Converts a stored value that may hold the ids of entities, which a loader finds. */
    public @Nullable Object toResult(Object value, Supplier<EntityLoader> entities) {
        TableMappings tables = vocabulary.tables();
        return tables == null ? toResult(value) : tables.read(mapper, value, entities);
    }

    @Override
    public boolean isOnlyParts() {
        return vocabulary.servesJpa()
                && Kind.of(stored) == Kind.EMBEDDED
                && !mapper.properties().isEmpty();
    }

    @Override
    public @Nullable PropertyTerm comparedPart() {
        ValueProperty key = mapper.key();
        return key == null
                ? null
                : property(key, new MappedTerm(key.mapper(), key.mapper().storedType(), mapper, vocabulary));
    }

    @Override
    public @Nullable PropertyTerm property(String name) {
        ValueProperty part = mapper.property(name);
        return part == null ? null : property(part, vocabulary);
    }

    @Override
    public Collection<String> propertyNames() {
        return mapper.properties().stream().map(part -> part.accessor().name()).toList();
    }

    @Override
    public @Nullable Term element() {
        ValueMapper element = mapper.mapValues() != null ? mapper.mapValues() : mapper.element();
        return element == null ? null : of(element, vocabulary);
    }

    @Override
    public @Nullable Term key() {
        ValueMapper keys = mapper.mapKeys();
        return keys == null ? null : of(keys, vocabulary);
    }

    @Override
    public @Nullable Object constant(String name) {
        if (javaType() == Boolean.class && (name.equals("true") || name.equals("false"))) {
            return toStored(Boolean.valueOf(name));
        }
        Object[] constants = javaType().getEnumConstants();
        return constants == null
                ? null
                : Stream.of(constants)
                        .filter(each -> ((Enum<?>) each).name().equals(name))
                        .map(this::toStored)
                        .findFirst()
                        .orElse(null);
    }

    /** The dates of {@code java.util} show their parts in the JVM's zone. */
    @Override
    public ZoneId zone() {
        return Date.class.isAssignableFrom(javaType()) || Calendar.class.isAssignableFrom(javaType())
                ? ZoneId.systemDefault()
                : Term.super.zone();
    }
}
