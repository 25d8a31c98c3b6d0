package dev.larchdb.jpa.internal.declaration;

import jakarta.persistence.PostLoad;
import jakarta.persistence.PostPersist;
import jakarta.persistence.PostRemove;
import jakarta.persistence.PostUpdate;
import jakarta.persistence.PrePersist;
import jakarta.persistence.PreRemove;
import jakarta.persistence.PreUpdate;
import java.lang.annotation.Annotation;
import java.util.stream.Stream;

/** The moments at which callbacks run. */
public enum LifecycleEvent {
    PRE_PERSIST,
    POST_PERSIST,
    PRE_UPDATE,
    POST_UPDATE,
    PRE_REMOVE,
    POST_REMOVE,
    POST_LOAD;

    Class<? extends Annotation> annotation() {
        return switch (this) {
            case PRE_PERSIST -> PrePersist.class;
            case POST_PERSIST -> PostPersist.class;
            case PRE_UPDATE -> PreUpdate.class;
            case POST_UPDATE -> PostUpdate.class;
            case PRE_REMOVE -> PreRemove.class;
            case POST_REMOVE -> PostRemove.class;
            case POST_LOAD -> PostLoad.class;
        };
    }

    static boolean isCallback(Class<?> annotation) {
        return Stream.of(values()).anyMatch(event -> event.annotation() == annotation);
    }
}
