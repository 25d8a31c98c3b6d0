package dev.larchdb.data.jackson;

import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import dev.larchdb.data.mapping.LarchPersistentEntity;
import dev.larchdb.data.mapping.LarchPersistentProperty;
import dev.larchdb.engine.structure.BinaryLargeObject;
import dev.larchdb.engine.structure.CharacterLargeObject;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.PropertyName;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.deser.std.NullifyingDeserializer;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.AnnotatedField;
import tools.jackson.databind.introspect.NopAnnotationIntrospector;
import tools.jackson.databind.introspect.VisibilityChecker;

/** Answers for an entity what Jackson's annotations would otherwise have to say. Real annotations come first. */
final class EntityIntrospector extends NopAnnotationIntrospector {
    private static final long serialVersionUID = 1L;

    private final transient EntityMembers members;

    EntityIntrospector(EntityMembers members) {
        this.members = members;
    }

    @Override
    public VisibilityChecker findAutoDetectVisibility(
            MapperConfig<?> config, AnnotatedClass type, VisibilityChecker checker) {
        LarchPersistentEntity<?> entity = members.mappingOf(type.getRawType());
        return entity == null || showsAnything(entity) ? checker : checker.withFieldVisibility(Visibility.NON_PRIVATE);
    }

    // A large object is a handle to bytes that are streamed on their own.
    @Override
    public @Nullable Boolean isIgnorableType(MapperConfig<?> config, AnnotatedClass type) {
        return isLarge(type) ? true : null;
    }

    private static boolean isLarge(Annotated annotated) {
        return annotated.getRawType() == BinaryLargeObject.class
                || annotated.getRawType() == CharacterLargeObject.class;
    }

    // Jackson passes over a final field unless it is named, and would drop its members without a word.
    @Override
    public @Nullable PropertyName findNameForDeserialization(MapperConfig<?> config, Annotated member) {
        if (!(member instanceof AnnotatedField field)
                || !Modifier.isFinal(field.getModifiers())
                || Modifier.isPrivate(field.getModifiers())) {
            return null;
        }
        LarchPersistentEntity<?> entity = members.mappingOf(field.getDeclaringClass());
        LarchPersistentProperty property =
                entity == null || showsAnything(entity) ? null : entity.getPersistentProperty(field.getName());
        return property != null && (property.isCollectionLike() || property.isMap()) ? PropertyName.USE_DEFAULT : null;
    }

    // A class that chose what to show keeps the rest hidden.
    private static boolean showsAnything(LarchPersistentEntity<?> entity) {
        if (entity.getType().isRecord()) {
            return true;
        }
        for (LarchPersistentProperty property : entity) {
            Field field = property.getField();
            if (property.getGetter() != null || (field != null && Modifier.isPublic(field.getModifiers()))) {
                return true;
            }
        }
        return false;
    }

    @Override
    public @Nullable Object findDeserializer(MapperConfig<?> config, Annotated member) {
        if (isLarge(member)) {
            // A record's component is read even if its type is ignorable.
            return NullifyingDeserializer.instance;
        }
        LinkView view = members.linkOf(member);
        return view == null || view.depth() != 0 || view.link().isToMany() ? null : readerOf(view);
    }

    @Override
    public @Nullable Object findContentDeserializer(MapperConfig<?> config, Annotated member) {
        LinkView view = members.linkOf(member);
        return view == null || view.depth() != 1 ? null : readerOf(view);
    }

    private @Nullable TargetReader readerOf(LinkView view) {
        return view.nestsPlainly() ? null : new TargetReader(view, members.targets(), null);
    }
}
