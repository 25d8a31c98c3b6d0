package dev.larchdb.jpa.internal;

import jakarta.persistence.LockModeType;
import jakarta.persistence.PersistenceConfiguration;
import jakarta.persistence.Timeout;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.util.NumberUtils;

/** What the hints or options of a find, a lock or a refresh ask for. Those that are not known have no effect. */
record CallOptions(
        LockModeType mode,
        @Nullable Duration timeout,
        @Nullable Object graph) {
    static final CallOptions NONE = new CallOptions(LockModeType.NONE, null, null);

    static CallOptions of(LockModeType mode, @Nullable Map<String, Object> hints) {
        CallOptions options = new CallOptions(mode, null, null);
        for (Map.Entry<String, Object> hint : (hints == null ? Map.<String, Object>of() : hints).entrySet()) {
            options = switch (hint.getKey().replace("javax.", "jakarta.")) {
                case PersistenceConfiguration.LOCK_TIMEOUT -> options.waiting(hint.getValue());
                case "jakarta.persistence.fetchgraph", "jakarta.persistence.loadgraph" ->
                    options.loading(hint.getValue());
                default -> options;
            };
        }
        return options;
    }

    static CallOptions of(LockModeType mode, Object[] given) {
        CallOptions options = new CallOptions(mode, null, null);
        for (Object option : given) {
            if (option instanceof LockModeType other) {
                options = new CallOptions(other, options.timeout, null);
            } else if (option instanceof Timeout) {
                options = options.waiting(option);
            }
        }
        return options;
    }

    CallOptions loading(Object other) {
        return new CallOptions(mode, timeout, other);
    }

    private CallOptions waiting(Object millis) {
        int wait = millis instanceof Timeout given
                ? given.milliseconds()
                : NumberUtils.parseNumber(String.valueOf(millis), Integer.class);
        return new CallOptions(mode, wait < 0 ? null : Duration.ofMillis(wait), graph);
    }
}
