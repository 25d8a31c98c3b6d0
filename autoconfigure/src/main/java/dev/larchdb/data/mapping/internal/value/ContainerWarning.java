package dev.larchdb.data.mapping.internal.value;

import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Says once for a property that its container reads back with all its elements, but does not behave as it did. */
final class ContainerWarning {
    private final AtomicBoolean given = new AtomicBoolean();

    boolean wasGiven() {
        return given.get();
    }

    void give(String where, Object container, @Nullable String difference) {
        if (difference != null && !given.getAndSet(true)) {
            LogFactory.getLog("dev.larchdb.data.mapping")
                    .warn(where + " holds a " + container.getClass().getName() + ", which reads back " + difference
                            + ". To keep that, use a field whose initializer makes such a container.");
        }
    }
}
