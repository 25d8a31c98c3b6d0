package dev.larchdb.data.template.jpql.internal.terms;

import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.mapping.internal.load.EntitySessions;
import dev.larchdb.engine.jpql.internal.vocabulary.EntityTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.PlainTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import dev.larchdb.engine.jpql.internal.vocabulary.Vocabulary;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** The entity classes that a template or a JPA provider knows, and the constants of the application's classes. */
public record ClassVocabulary(
        EntitySessions sessions, @Nullable TableMappings tables) implements Vocabulary {
    @Override
    public boolean servesJpa() {
        return tables != null;
    }

    /** Finds an entity by its stored name, else by the qualified name of its class, else by a simple name that no other has. */
    @Override
    public @Nullable ClassTerm entity(String name) {
        List<Class<?>> namesakes = new ArrayList<>(1);
        for (Map.Entry<Class<?>, String> entity : known().entrySet()) {
            Class<?> type = entity.getKey();
            if (name.equals(entity.getValue()) || name.equals(type.getName()) || name.equals(type.getCanonicalName())) {
                return termFor(type);
            } else if (name.equals(type.getSimpleName())) {
                namesakes.add(type);
            }
        }
        int dot = name.lastIndexOf('.');
        if (dot > 0 && dot + 1 < name.length() && Character.isUpperCase(name.charAt(dot + 1))) {
            Class<?> unmet = classNamed(name);
            return unmet != null && isEntity(unmet) ? termFor(unmet) : null;
        }
        return namesakes.size() == 1 ? termFor(namesakes.get(0)) : null;
    }

    @Override
    public Collection<String> entityNames() {
        return known().values().stream().sorted().toList();
    }

    @Override
    public @Nullable Object constant(String qualifiedName) {
        int dot = qualifiedName.lastIndexOf('.');
        Class<?> owner = dot < 0 ? null : classNamed(qualifiedName.substring(0, dot));
        Field field = owner == null ? null : ReflectionUtils.findField(owner, qualifiedName.substring(dot + 1));
        if (field == null
                || !Modifier.isStatic(field.getModifiers())
                || !Modifier.isFinal(field.getModifiers())
                || Modifier.isPrivate(field.getModifiers())
                || !field.trySetAccessible()) {
            return null;
        }
        return ReflectionUtils.getField(field, null);
    }

    @Override
    public Term termOf(Object value) {
        if (value instanceof Enum<?> constant) {
            return new EnumTerm(constant.getDeclaringClass());
        }
        Term plain = PlainTerm.of(value);
        Class<?> type = value instanceof Ref<?> ref ? ref.type() : ClassUtils.getUserClass(value);
        return plain.equals(PlainTerm.UNKNOWN) && isEntity(type) ? termFor(type) : plain;
    }

    @Override
    public @Nullable EntityTerm entityFor(Object argument) {
        if (argument instanceof Class<?> type) {
            return isEntity(type) ? termFor(type) : null;
        }
        return Vocabulary.super.entityFor(argument);
    }

    /** Finds a class by the name that Java source gives it, without initializing it. */
    public @Nullable Class<?> classNamed(String canonicalName) {
        Set<@Nullable ClassLoader> loaders = new LinkedHashSet<>();
        known().keySet().forEach(type -> loaders.add(type.getClassLoader()));
        loaders.add(ClassUtils.getDefaultClassLoader());
        String name = canonicalName;
        while (true) {
            for (ClassLoader loader : loaders) {
                if (ClassUtils.isPresent(name, loader)) {
                    return ClassUtils.resolveClassName(name, loader);
                }
            }
            int dot = name.lastIndexOf('.');
            if (dot < 0) {
                return null;
            }
            name = name.substring(0, dot) + '$' + name.substring(dot + 1);
        }
    }

    public boolean isEntity(Class<?> type) {
        return sessions.schema().reader().isEntity(type);
    }

    ClassTerm termFor(Class<?> type) {
        return new ClassTerm(sessions.schema().modelAsItIs(type), this);
    }

    private Map<Class<?>, String> known() {
        return sessions.schema().reader().entityClasses();
    }
}
