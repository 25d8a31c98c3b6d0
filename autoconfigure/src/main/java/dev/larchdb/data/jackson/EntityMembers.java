package dev.larchdb.data.jackson;

import dev.larchdb.data.mapping.LarchPersistentEntity;
import dev.larchdb.data.mapping.internal.annotations.LarchAnnotations;
import java.lang.reflect.Constructor;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.util.Lazy;
import org.springframework.util.StringUtils;
import tools.jackson.databind.JavaType;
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
                || LarchAnnotations.isEntity(type)
                || LarchAnnotations.declaresLinks(type);
        return mapped ? context.getPersistentEntity(type) : null;
    }

    /** Returns the link or inverse that a member stands for, or null if it is anything else. */
    @Nullable
    LinkView linkOf(Annotated annotated) {
        if (!(annotated instanceof AnnotatedMember member)) {
            return null;
        }
        JavaType type = member instanceof AnnotatedMethod method && method.getParameterCount() == 1
                ? method.getParameterType(0)
                : member.getType();
        return linkOf(member.getDeclaringClass(), member, type);
    }

    /** Returns the link that a member is named after, if the type holds its targets. */
    @Nullable
    LinkView linkOf(Class<?> owner, AnnotatedMember member, JavaType type) {
        LarchPersistentEntity<?> entity = mappingOf(owner);
        if (entity == null) {
            return null;
        }
        return namesOf(member)
                .map(entity::getPersistentProperty)
                .filter(Objects::nonNull)
                .findFirst()
                .filter(property -> property.isLink() || property.isInverse())
                .map(link -> LinkView.of(link, type))
                .orElse(null);
    }

    private static Stream<String> namesOf(AnnotatedMember member) {
        if (member instanceof AnnotatedParameter parameter
                && parameter.getMember() instanceof Constructor<?> constructor) {
            return Stream.of(constructor.getParameters()[parameter.getIndex()].getName());
        }
        String name = member.getName();
        boolean accessor = member instanceof AnnotatedMethod && name.matches("[gs]et.+");
        if (!accessor) {
            return Stream.of(name);
        }
        // JavaBeans reads getAUser as AUser, while Lombok and Kotlin write it for aUser.
        String rest = name.substring(3);
        return Stream.of(StringUtils.uncapitalizeAsProperty(rest), StringUtils.uncapitalize(rest));
    }
}
