package dev.larchdb.data.template.jpql.internal.terms;

import dev.larchdb.engine.eav.internal.value.Display;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.springframework.data.mapping.MappingException;

/** The constants of an enum, which are stored as their names. */
record EnumTerm(Class<?> type, ValueType stored, Map<String, Object> constants) implements Term {
    EnumTerm(Class<?> type) {
        this(type, byName(type));
    }

    private EnumTerm(Class<?> type, Map<String, Object> constants) {
        this(type, new ValueType.EnumOf(List.copyOf(constants.keySet())), constants);
    }

    @Override
    public String name() {
        return type.getSimpleName();
    }

    @Override
    public Object toStored(Object argument) {
        if (type.isInstance(argument)) {
            return ((Enum<?>) argument).name();
        } else if (argument instanceof String) {
            return argument;
        }
        throw new IllegalArgumentException(
                "the " + argument.getClass().getSimpleName() + " " + Display.value(argument) + " is no " + name());
    }

    @Override
    public Object toResult(Object name) {
        Object constant = constants.get(name.toString());
        if (constant == null) {
            throw new MappingException("A query gives " + name + ", which is not a constant of " + name()
                    + ". Put the constant back, or replace it in a migration.");
        }
        return constant;
    }

    private static Map<String, Object> byName(Class<?> type) {
        Map<String, Object> constants = new LinkedHashMap<>();
        for (Object constant : type.getEnumConstants()) {
            constants.put(((Enum<?>) constant).name(), constant);
        }
        return constants;
    }
}
