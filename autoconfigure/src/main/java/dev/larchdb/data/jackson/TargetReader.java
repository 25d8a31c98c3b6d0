package dev.larchdb.data.jackson;

import dev.larchdb.data.mapping.LarchPersistentProperty;
import dev.larchdb.data.mapping.Ref;
import java.math.BigInteger;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.jsontype.TypeDeserializer;

/** Reads one target of a link: the entity or the {@link Ref} that an id names, or an owned one behind a Ref. */
final class TargetReader extends ValueDeserializer<Object> {
    private static final Set<Class<?>> WHOLE_NUMBERS =
            Set.of(Byte.class, Short.class, Integer.class, Long.class, BigInteger.class);

    private final LinkView view;
    private final LarchPersistentProperty link;
    private final LinkTargets targets;
    /** Reads the target's class as an object, and so knows its back references. Only a managed reference has one. */
    private final @Nullable ValueDeserializer<?> whole;

    TargetReader(LinkView view, LinkTargets targets, @Nullable ValueDeserializer<?> whole) {
        this.view = view;
        this.link = view.link();
        this.targets = targets;
        this.whole = whole;
    }

    @Override
    public ValueDeserializer<?> createContextual(DeserializationContext context, @Nullable BeanProperty property) {
        if (property instanceof SettableBeanProperty settable && settable.getManagedReferenceName() != null) {
            JavaType target = context.constructType(link.getTargetType());
            return new TargetReader(view, targets, context.findNonContextualValueDeserializer(target));
        }
        return this;
    }

    @Override
    public @Nullable SettableBeanProperty findBackReference(String name) {
        return whole == null ? null : whole.findBackReference(name);
    }

    @Override
    public Object deserialize(JsonParser parser, DeserializationContext context) {
        Class<?> target = link.getTargetType();
        if (link.isOwned()) {
            return Ref.of(context.readValue(parser, target));
        }
        LarchPersistentProperty idProperty =
                targets.mapping().getRequiredPersistentEntity(target).getRequiredIdProperty();
        if (!fits(parser.currentToken(), idProperty)) {
            return refuse(
                    context,
                    "takes the id of a " + target.getSimpleName() + ", which is a "
                            + idProperty.getType().getSimpleName() + ".");
        }
        Object id = context.readValue(parser, idProperty.getType());
        if (id == null) {
            return refuse(context, "has an empty id. For no link, send null.");
        }
        if (view.holdsRefs()) {
            return targets.ref(target, id);
        }
        return targets.find(target, id)
                .map(Object.class::cast)
                .orElseGet(() ->
                        refuse(context, "names " + target.getSimpleName() + " " + id + ", which does not exist."));
    }

    @Override
    public Object deserializeWithType(JsonParser parser, DeserializationContext context, TypeDeserializer types) {
        return deserialize(parser, context);
    }

    // Jackson would round 3.5 down, and so link to an entity that nobody named.
    private static boolean fits(JsonToken token, LarchPersistentProperty id) {
        if (token == JsonToken.VALUE_NUMBER_FLOAT) {
            return !WHOLE_NUMBERS.contains(ClassUtils.resolvePrimitiveIfNecessary(id.getType()));
        }
        return !token.isStructStart() || id.isEntity();
    }

    private Object refuse(DeserializationContext context, String problem) {
        return context.reportInputMismatch(
                link.getTargetType(), "%s.%s %s", link.getOwner().getType().getSimpleName(), link.getName(), problem);
    }
}
