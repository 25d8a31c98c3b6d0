package dev.larchdb.jpa.internal;

import dev.larchdb.jpa.internal.collection.CollectionState;
import dev.larchdb.jpa.internal.collection.LazyContainer;
import jakarta.persistence.spi.LoadState;
import jakarta.persistence.spi.ProviderUtil;
import java.lang.reflect.Field;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** Tells Bean Validation and others whether a collection is loaded, for objects that may be any provider's. */
public final class LoadStates implements ProviderUtil {
    @Override
    public LoadState isLoadedWithoutReference(Object entity, String attribute) {
        Field field = ReflectionUtils.findField(entity.getClass(), attribute);
        boolean plural = field != null
                && (Collection.class.isAssignableFrom(field.getType()) || Map.class.isAssignableFrom(field.getType()));
        return field != null && plural && field.trySetAccessible()
                ? isLoaded(ReflectionUtils.getField(field, entity))
                : LoadState.UNKNOWN;
    }

    @Override
    public LoadState isLoadedWithReference(Object entity, String attribute) {
        return isLoadedWithoutReference(entity, attribute);
    }

    @Override
    public LoadState isLoaded(@Nullable Object value) {
        if (!(value instanceof LazyContainer)) {
            return LoadState.UNKNOWN;
        }
        return CollectionState.isLoaded(value) ? LoadState.LOADED : LoadState.NOT_LOADED;
    }
}
