package dev.larchdb.engine.eav.query.internal.scan;

import dev.larchdb.engine.eav.query.internal.path.Hit;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The entities of several sources, one source after the other. Each is opened when it is reached. */
public final class Concat implements Hits {
    private final Supplier<@Nullable Hits> sources;
    private final Runnable onClose;
    private @Nullable Hits current;

    private Concat(Supplier<@Nullable Hits> sources, Runnable onClose) {
        this.sources = sources;
        this.onClose = onClose;
    }

    public static <S> Hits of(List<S> sources, Function<S, Hits> open) {
        Iterator<S> each = sources.iterator();
        return new Concat(() -> each.hasNext() ? open.apply(each.next()) : null, () -> {});
    }

    public static Hits of(Hits sources, Function<Hit, Hits> open) {
        return new Concat(
                () -> {
                    Hit source = sources.next();
                    return source == null ? null : open.apply(source);
                },
                sources::close);
    }

    @Override
    public @Nullable Hit next() {
        while (true) {
            if (current == null) {
                current = sources.get();
                if (current == null) {
                    return null;
                }
            }
            Hit hit = current.next();
            if (hit != null) {
                return hit;
            }
            current.close();
            current = null;
        }
    }

    @Override
    public void close() {
        if (current != null) {
            current.close();
        }
        onClose.run();
    }
}
