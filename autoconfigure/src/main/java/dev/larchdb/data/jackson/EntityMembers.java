package dev.larchdb.data.jackson;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.mapping.LarchPersistentEntity;
import dev.larchdb.data.mapping.LarchPersistentProperty;
import java.lang.reflect.Constructor;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.data.util.Lazy;
import org.springframework.util.StringUtils;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.AnnotatedMethod;
import tools.jackson.databind.introspect.AnnotatedParameter;

/** Matches the fields, accessors and constructor parameters that Jackson sees with the mapped properties. */
final class EntityMembers {
    private final Lazy<LinkTargets> targets;

    EntityMembers(Supplier<LinkTargets> targets) {
        this.targets = Lazy.of(targets);
    }

    LinkTargets targets() {
        return targets.get();
    }

    /** Returns the mapping of an entity, an embedded value or a superclass with links. It maps no other class. */
    @Nullable
    LarchPersistentEntity<?> mappingOf(Class<?> type) {
        var context = targets().mapping();
        boolean mapped = context.hasPersistentEntityFor(type)
                || AnnotatedElementUtils.isAnnotated(type, Entity.class)
                || declaresLinks(type);
        return mapped ? context.getPersistentEntity(type) : null;
    }

    /** Returns the link or inverse that a member stands for, or null if it is anything else. */
    @Nullable
    LarchPersistentProperty linkOf(Annotated annotated) {
        if (!(annotated instanceof AnnotatedMember member)) {
            return null;
        }
        return linkOf(member.getDeclaringClass(), member);
    }

    @Nullable
    LarchPersistentProperty linkOf(Class<?> owner, AnnotatedMember member) {
        LarchPersistentEntity<?> entity = mappingOf(owner);
        LarchPersistentProperty property = entity == null ? null : entity.getPersistentProperty(nameOf(member));
        if (property == null || !(property.isLink() || property.isInverse())) {
            return null;
        }
        // An accessor of another type, such as "int getTracks()", is the class's own view of the link.
        Class<?> seen = member instanceof AnnotatedMethod method && method.getParameterCount() == 1
                ? method.getRawParameterType(0)
                : member.getRawType();
        return seen.isAssignableFrom(property.getType()) || property.getType().isAssignableFrom(seen) ? property : null;
    }

    private static boolean declaresLinks(Class<?> type) {
        return Arrays.stream(type.getDeclaredFields())
                .anyMatch(field -> AnnotatedElementUtils.isAnnotated(field, Link.class)
                        || AnnotatedElementUtils.isAnnotated(field, Inverse.class));
    }

    private static String nameOf(AnnotatedMember member) {
        if (member instanceof AnnotatedParameter parameter
                && parameter.getMember() instanceof Constructor<?> constructor) {
            return constructor.getParameters()[parameter.getIndex()].getName();
        }
        String name = member.getName();
        boolean accessor = member instanceof AnnotatedMethod && name.matches("[gs]et\\p{Lu}.*");
        return accessor ? StringUtils.uncapitalizeAsProperty(name.substring(3)) : name;
    }
}
