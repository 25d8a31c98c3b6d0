package dev.larchdb.data.jackson;

import com.fasterxml.jackson.annotation.JsonBackReference;
import dev.larchdb.data.mapping.LarchPersistentProperty;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.deser.BeanDeserializerBuilder;
import tools.jackson.databind.deser.ValueDeserializerModifier;

/**
 * Keeps Jackson from setting a {@code @JsonBackReference} where it cannot, because either end is a {@code Ref} or the
 * way back is a collection. Saving brings both ends of a link into step anyway.
 */
final class ManagedReferences extends ValueDeserializerModifier {
    private static final long serialVersionUID = 1L;

    private final transient EntityMembers members;

    ManagedReferences(EntityMembers members) {
        this.members = members;
    }

    @Override
    public BeanDeserializerBuilder updateBuilder(
            DeserializationConfig config, BeanDescription.Supplier bean, BeanDeserializerBuilder builder) {
        builder.getProperties().forEachRemaining(property -> {
            String name = property.getManagedReferenceName();
            LinkView view = name == null ? null : members.linkOf(property.getMember());
            if (view != null && !canPointBack(view, name)) {
                property.setManagedReferenceName(null);
            }
        });
        return builder;
    }

    private boolean canPointBack(LinkView view, String name) {
        if (view.holdsRefs() || (view.depth() > 0 && !view.link().isToMany())) {
            return false;
        }
        for (LarchPersistentProperty back : members.targets()
                .mapping()
                .getRequiredPersistentEntity(view.link().getTargetType())) {
            JsonBackReference annotation = back.findAnnotation(JsonBackReference.class);
            if (annotation != null && annotation.value().equals(name)) {
                return !back.isRef() && !back.isToMany();
            }
        }
        return true;
    }
}
