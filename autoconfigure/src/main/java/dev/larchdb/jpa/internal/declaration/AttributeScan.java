package dev.larchdb.jpa.internal.declaration;

import jakarta.persistence.Access;
import jakarta.persistence.AccessType;
import jakarta.persistence.Embeddable;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.Transient;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.data.mapping.MappingException;
import org.springframework.util.StringUtils;

/** Finds the persistent attributes of classes, by the specification's rules for field and property access. */
public final class AttributeScan {
    private static final Pattern GETTER = Pattern.compile("(?:get|is)(.+)");

    private AttributeScan() {}

    public static boolean isManaged(Class<?> type) {
        return type.isAnnotationPresent(Entity.class)
                || type.isAnnotationPresent(MappedSuperclass.class)
                || type.isAnnotationPresent(Embeddable.class);
    }

    public static String entityName(Class<?> entity) {
        String stated = entity.getAnnotation(Entity.class).name();
        return stated.isEmpty() ? entity.getSimpleName() : stated;
    }

    /** Returns a class and those above it that have persistent state, the highest first. */
    public static List<Class<?>> lineage(Class<?> type) {
        List<Class<?>> classes = new ArrayList<>(List.of(type));
        for (Class<?> above = type.getSuperclass(); above != null; above = above.getSuperclass()) {
            if (isManaged(above)) {
                classes.add(0, above);
            }
        }
        return classes;
    }

    /** Returns the access of a hierarchy, which is that of its id. */
    public static AccessType accessOfEntity(Class<?> entity) {
        for (Class<?> type : lineage(entity)) {
            if (Stream.of(type.getDeclaredFields()).anyMatch(AttributeScan::isDefaultId)) {
                return AccessType.FIELD;
            } else if (Stream.of(type.getDeclaredMethods()).anyMatch(AttributeScan::isDefaultId)) {
                return AccessType.PROPERTY;
            }
        }
        return AccessType.FIELD;
    }

    /** Returns the access of an embeddable: where its own annotations are, or else that of the attribute which holds it. */
    public static AccessType accessOfEmbeddable(Class<?> embeddable, JavaAttribute holder) {
        if (embeddable.isRecord() || Stream.of(embeddable.getDeclaredFields()).anyMatch(AttributeScan::isMapped)) {
            return AccessType.FIELD;
        }
        return holder.field() == null
                        || Stream.of(embeddable.getDeclaredMethods()).anyMatch(AttributeScan::isMapped)
                ? AccessType.PROPERTY
                : AccessType.FIELD;
    }

    /** Returns the attributes that a class declares or inherits. One that is declared again counts once. */
    public static List<JavaAttribute> all(Class<?> type, AccessType access) {
        Map<String, JavaAttribute> byName = new LinkedHashMap<>();
        Set<String> ofEntities = new HashSet<>();
        for (Class<?> each : lineage(type)) {
            for (JavaAttribute attribute : declaredBy(each, access)) {
                JavaAttribute hidden = byName.get(attribute.name());
                if (hidden != null && attribute.field() != null && ofEntities.contains(attribute.name())) {
                    throw new MappingException(attribute + " hides " + hidden
                            + ", so an object has two values of that name. Remove one of the fields, or rename it.");
                } else if (hidden == null || attribute.field() != null || isMapped(attribute.annotations())) {
                    byName.put(attribute.name(), ofEntities.contains(attribute.name()) ? hidden : attribute);
                }
            }
            if (each.isAnnotationPresent(Entity.class)) {
                ofEntities.addAll(byName.keySet());
            }
        }
        return List.copyOf(byName.values());
    }

    public static List<JavaAttribute> declaredBy(Class<?> type, AccessType inherited) {
        AccessType access = accessOf(type, inherited);
        Map<String, JavaAttribute> byName = new LinkedHashMap<>();
        for (Field field : type.getDeclaredFields()) {
            if (!field.isSynthetic()
                    && (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0
                    && !field.isAnnotationPresent(Transient.class)
                    && accessOf(field, access) == AccessType.FIELD) {
                byName.put(field.getName(), new JavaAttribute(field));
            }
        }
        Method[] methods = type.getDeclaredMethods();
        Arrays.sort(methods, Comparator.comparing(Method::getName));
        for (Method method : methods) {
            Matcher getter = GETTER.matcher(method.getName());
            if (accessOf(method, access) == AccessType.PROPERTY && isGetter(method) && getter.matches()) {
                String name = StringUtils.uncapitalizeAsProperty(getter.group(1));
                byName.put(name, new JavaAttribute(name, method, setter(method, getter.group(1))));
            }
        }
        return List.copyOf(byName.values());
    }

    private static boolean isGetter(Method method) {
        return method.getParameterCount() == 0
                && method.getReturnType() != void.class
                && !method.isSynthetic()
                && !Modifier.isStatic(method.getModifiers())
                && !method.isAnnotationPresent(Transient.class);
    }

    private static Method setter(Method getter, String suffix) {
        for (Class<?> type = getter.getDeclaringClass(); type != null; type = type.getSuperclass()) {
            for (Method method : type.getDeclaredMethods()) {
                if (method.getName().equals("set" + suffix)
                        && method.getParameterCount() == 1
                        && method.getParameterTypes()[0].isAssignableFrom(getter.getReturnType())) {
                    return method;
                }
            }
        }
        throw new MappingException(getter.getDeclaringClass().getSimpleName() + "." + getter.getName()
                + "() is a persistent property, but has no setter. Add one, or mark the getter @Transient.");
    }

    private static AccessType accessOf(AnnotatedElement element, AccessType otherwise) {
        Access stated = element.getAnnotation(Access.class);
        return stated == null ? otherwise : stated.value();
    }

    private static boolean isDefaultId(AnnotatedElement member) {
        return (member.isAnnotationPresent(Id.class) || member.isAnnotationPresent(EmbeddedId.class))
                && !member.isAnnotationPresent(Access.class);
    }

    private static boolean isMapped(AnnotatedElement member) {
        return !member.isAnnotationPresent(Access.class)
                && !member.isAnnotationPresent(Transient.class)
                && Stream.of(member.getAnnotations())
                        .map(Annotation::annotationType)
                        .anyMatch(type -> type.getPackageName().equals(Id.class.getPackageName())
                                && !LifecycleEvent.isCallback(type));
    }
}
