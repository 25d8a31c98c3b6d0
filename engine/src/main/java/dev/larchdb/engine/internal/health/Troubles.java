package dev.larchdb.engine.internal.health;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Every reason for which a database refuses writes. The statistics, and so the health indicator, show the first.
 *
 * <p>A part that refuses a write for a reason that is not the transaction's own says so here. It must also find out by
 * itself when that is over, since an instance that is down may be sent no further write.
 */
public final class Troubles {
    private final List<Supplier<@Nullable RuntimeException>> sources = new CopyOnWriteArrayList<>();

    /** Returns a new alarm, which is not raised. {@code refusal} is a sentence that says what is refused, until when. */
    public Alarm alarm(String refusal) {
        Alarm alarm = new Alarm(refusal);
        watch(alarm::trouble);
        return alarm;
    }

    /** Adds a part that knows its own state, as storage does. It must answer without I/O and without waiting. */
    public void watch(Supplier<@Nullable RuntimeException> source) {
        sources.add(source);
    }

    /** Returns the trouble of the earliest part that has any. */
    public @Nullable RuntimeException first() {
        for (Supplier<@Nullable RuntimeException> source : sources) {
            RuntimeException trouble = source.get();
            if (trouble != null) {
                return trouble;
            }
        }
        return null;
    }
}
