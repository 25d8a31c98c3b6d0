package dev.larchdb.data.mapping.internal;

import dev.larchdb.data.mapping.callback.AfterDeleteCallback;
import dev.larchdb.data.mapping.callback.AfterLoadCallback;
import dev.larchdb.data.mapping.callback.AfterSaveCallback;
import dev.larchdb.data.mapping.callback.BeforeConvertCallback;
import dev.larchdb.data.mapping.callback.BeforeDeleteCallback;
import dev.larchdb.data.mapping.callback.BeforeSaveCallback;
import java.util.EnumSet;
import java.util.Set;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.data.mapping.callback.EntityCallback;
import org.springframework.data.mapping.callback.EntityCallbacks;

/** The application's entity callbacks. A kind that nobody has declared costs nothing. */
public final class Callbacks {
    static final Callbacks NONE = new Callbacks(EntityCallbacks.create(), EnumSet.noneOf(Kind.class));

    enum Kind {
        BEFORE_CONVERT(BeforeConvertCallback.class),
        BEFORE_SAVE(BeforeSaveCallback.class),
        AFTER_SAVE(AfterSaveCallback.class),
        AFTER_LOAD(AfterLoadCallback.class),
        BEFORE_DELETE(BeforeDeleteCallback.class),
        AFTER_DELETE(AfterDeleteCallback.class);

        @SuppressWarnings("rawtypes")
        private final Class<? extends EntityCallback> type;

        @SuppressWarnings("rawtypes")
        Kind(Class<? extends EntityCallback> type) {
            this.type = type;
        }
    }

    private final EntityCallbacks delegate;
    private final Set<Kind> declared;

    private Callbacks(EntityCallbacks delegate, Set<Kind> declared) {
        this.delegate = delegate;
        this.declared = declared;
    }

    public static Callbacks of(EntityCallbacks callbacks) {
        return new Callbacks(callbacks, EnumSet.allOf(Kind.class));
    }

    public static Callbacks beansOf(ListableBeanFactory beans) {
        Set<Kind> declared = EnumSet.allOf(Kind.class);
        declared.removeIf(
                kind -> BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, kind.type, true, false).length == 0);
        return new Callbacks(EntityCallbacks.create(beans), declared);
    }

    boolean has(Kind kind) {
        return declared.contains(kind);
    }

    Object call(Kind kind, Object entity) {
        return has(kind) ? delegate.callback(kind.type, entity) : entity;
    }
}
