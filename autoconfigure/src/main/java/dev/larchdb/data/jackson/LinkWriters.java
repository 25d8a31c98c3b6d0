package dev.larchdb.data.jackson;

import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.data.mapping.LarchPersistentProperty;
import dev.larchdb.data.mapping.LinkCollection;
import dev.larchdb.data.mapping.Ref;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ObjectUtils;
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
            LinkView view = linkOf(bean, writer);
            if (view == null || view.nestsPlainly() || writer.getAnnotation(JsonSerialize.class) != null) {
                return writer;
            }
            return new LinkWriter(
                    writer,
                    writer.getFullName(),
                    new Targets(view.link(), members.targets().mapping()));
        });
        return writers;
    }

    /** Goes by the getter's name, or else by the field that Jackson has put under the same JSON name. */
    private @Nullable LinkView linkOf(BeanDescription.Supplier bean, BeanPropertyWriter writer) {
        LinkView view = members.linkOf(bean.getBeanClass(), writer.getMember(), writer.getType());
        if (view != null) {
            return view;
        }
        return bean.get().findProperties().stream()
                .filter(property -> property.hasField() && property.getName().equals(writer.getName()))
                .findFirst()
                .map(property -> members.linkOf(bean.getBeanClass(), property.getField(), writer.getType()))
                .orElse(null);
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
        public void serialize(@Nullable Object value, JsonGenerator json, SerializationContext context) {
            if (value instanceof Ref<?> ref) {
                context.writeValue(json, link.isOwned() ? ref.get() : ref.id());
            } else if (value != null && link.getTargetType().isInstance(value)) {
                context.writeValue(json, link.isOwned() ? value : idOf(value));
            } else if (value instanceof Optional<?> optional) {
                serialize(optional.orElse(null), json, context);
            } else if (value instanceof AtomicReference<?> reference) {
                serialize(reference.get(), json, context);
            } else if (value instanceof LinkCollection<?> lazy && !link.isOwned()) {
                json.writeStartArray(value);
                lazy.ids().forEach(id -> context.writeValue(json, id));
                json.writeEndArray();
            } else if (value instanceof Map<?, ?> byKey) {
                json.writeStartObject(value);
                byKey.forEach((key, target) -> {
                    (key == null
                                    ? context.findNullKeySerializer(context.constructType(Object.class), null)
                                    : context.findKeySerializer(key.getClass(), null))
                            .serialize(key, json, context);
                    serialize(target, json, context);
                });
                json.writeEndObject();
            } else if (value instanceof Iterable<?> several) {
                serialize(several.iterator(), json, context);
            } else if (value instanceof Object[] several) {
                serialize(Arrays.asList(several), json, context);
            } else if (value instanceof Stream<?> several) {
                try (several) {
                    serialize(several.iterator(), json, context);
                }
            } else if (value instanceof Iterator<?> several) {
                json.writeStartArray(value);
                several.forEachRemaining(target -> serialize(target, json, context));
                json.writeEndArray();
            } else {
                context.writeValue(json, value);
            }
        }

        private @Nullable Object idOf(Object target) {
            return mapping.getRequiredPersistentEntity(target.getClass())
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
            return ObjectUtils.isEmpty(value);
        }
    }
}
