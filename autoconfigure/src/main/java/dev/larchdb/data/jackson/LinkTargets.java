package dev.larchdb.data.jackson;

import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.data.mapping.LarchPersistentEntity;
import dev.larchdb.data.mapping.LarchPersistentProperty;
import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.mapping.internal.compat.Zero;
import dev.larchdb.data.template.LarchTemplate;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.Parameter;
import org.springframework.data.mapping.PersistentPropertyAccessor;
import org.springframework.data.mapping.model.EntityInstantiators;
import org.springframework.data.mapping.model.ParameterValueProvider;

/** Where the entities that JSON names by id come from. */
sealed interface LinkTargets {
    LarchMappingContext mapping();

    Optional<?> find(Class<?> type, Object id);

    Ref<?> ref(Class<?> type, Object id);

    record Stored(LarchTemplate template) implements LinkTargets {
        @Override
        public LarchMappingContext mapping() {
            return template.getMappingContext();
        }

        @Override
        public Optional<?> find(Class<?> type, Object id) {
            return template.findById(type, id);
        }

        @Override
        public Ref<?> ref(Class<?> type, Object id) {
            return template.ref(type, id);
        }
    }

    /** Makes up an object that has the id and nothing else. */
    record Blank(LarchMappingContext mapping, EntityInstantiators instantiators) implements LinkTargets {
        @Override
        public Optional<?> find(Class<?> type, Object id) {
            LarchPersistentEntity<?> entity = mapping.getRequiredPersistentEntity(type);
            Object blank = instantiators.getInstantiatorFor(entity).createInstance(entity, new Defaults());
            PersistentPropertyAccessor<Object> accessor = entity.getPropertyAccessor(blank);
            accessor.setProperty(entity.getRequiredIdProperty(), id);
            return Optional.of(accessor.getBean());
        }

        @Override
        public Ref<?> ref(Class<?> type, Object id) {
            return Ref.of(type, id);
        }

        private static final class Defaults implements ParameterValueProvider<LarchPersistentProperty> {
            @Override
            @SuppressWarnings("unchecked")
            public <T> @Nullable T getParameterValue(Parameter<T, LarchPersistentProperty> parameter) {
                return (T) Zero.of(parameter.getRawType());
            }
        }
    }
}
