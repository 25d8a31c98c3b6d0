package dev.larchdb.data.jackson;

import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.data.mapping.LarchPersistentProperty;
import dev.larchdb.data.mapping.LinkCollection;
import dev.larchdb.data.mapping.Ref;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.PropertyName;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.annotation.JsonSerialize;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.ser.ValueSerializerModifier;

/** Gives each link and inverse of an entity a writer of its own. Jackson nests a plain owned link unaided. */
final class LinkWriters extends ValueSerializerModifier {
    private static final long serialVersionUID = 1L;

    private final transient EntityMembers members;

    LinkWriters(EntityMembers members) {
        this.members = members;
    }

    @Override
    public List<BeanPropertyWriter> changeProperties(
            SerializationConfig config, BeanDescription.Supplier bean, List<BeanPropertyWriter> writers) {
        writers.replaceAll(writer -> {
            LarchPersistentProperty link = members.linkOf(bean.getBeanClass(), writer.getMember());
            if (link == null
                    || (link.isOwned() && !link.isRef())
                    || writer.getAnnotation(JsonSerialize.class) != null) {
                return writer;
            }
            return new LinkWriter(
                    writer,
                    writer.getFullName(),
                    new Targets(link, members.targets().mapping()));
        });
        return writers;
    }

    private static final class LinkWriter extends BeanPropertyWriter {
        LinkWriter(BeanPropertyWriter base, PropertyName name, ValueSerializer<Object> targets) {
            super(base, name);
            _serializer = targets;
        }

        @Override
        protected BeanPropertyWriter _new(PropertyName name) {
            return new LinkWriter(this, name, _serializer);
        }

        // Spring Data REST would nest a target that it does not export, which recurses.
        @Override
        public void assignSerializer(ValueSerializer<Object> other) {}

        // An entity that links to itself is written as an id too, so it is no cycle.
        @Override
        protected boolean _handleSelfReference(
                Object bean, JsonGenerator json, SerializationContext context, ValueSerializer<?> serializer) {
            return false;
        }
    }

    private static final class Targets extends ValueSerializer<Object> {
        private final LarchPersistentProperty link;
        private final LarchMappingContext mapping;

        Targets(LarchPersistentProperty link, LarchMappingContext mapping) {
            this.link = link;
            this.mapping = mapping;
        }

        @Override
        public void serialize(Object value, JsonGenerator json, SerializationContext context) {
            if (!link.isToMany()) {
                context.writeValue(json, shown(value));
                return;
            }
            json.writeStartArray(value);
            if (value instanceof LinkCollection<?> lazy && !link.isOwned()) {
                lazy.ids().forEach(id -> context.writeValue(json, id));
            } else {
                ((Iterable<?>) value).forEach(target -> context.writeValue(json, shown(target)));
            }
            json.writeEndArray();
        }

        private @Nullable Object shown(@Nullable Object target) {
            if (target instanceof Ref<?> ref) {
                return link.isOwned() ? ref.get() : ref.id();
            }
            return target == null
                    ? null
                    : mapping.getRequiredPersistentEntity(target.getClass())
                            .getIdentifierAccessor(target)
                            .getIdentifier();
        }

        @Override
        public void serializeWithType(
                Object value, JsonGenerator json, SerializationContext context, TypeSerializer types) {
            serialize(value, json, context);
        }

        @Override
        public boolean isEmpty(SerializationContext context, @Nullable Object value) {
            return value == null || (value instanceof Collection<?> targets && targets.isEmpty());
        }
    }
}
