package dev.larchdb.engine.jpql.internal.expression;

import dev.larchdb.engine.eav.internal.value.ValueForm;
import dev.larchdb.engine.internal.spill.Reservation;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a correlated subquery has answered in one execution, by the values that it read of the queries around it. It stops
 * remembering when its memory is full, and stops looking if no values have come twice by then.
 */
final class Answers {
    private static final int MOST = 16_384;

    /** After so many values of which none has come twice, they are probably the outer row's own. */
    private static final int PATIENCE = 1024;

    private static final int ENTRY = 80;

    private final List<Expression> operands;
    private final Frame frame;
    private final Map<List<@Nullable Object>, Optional<Object>> known = new HashMap<>();
    private final Reservation memory;
    private boolean full;
    private boolean repeated;

    Answers(List<Expression> operands, Frame frame) {
        this.operands = operands;
        this.frame = frame;
        this.memory = frame.run().scratch().reservation();
    }

    /** Returns the answer for the row that the frame stands at. */
    @Nullable
    Object get(Function<Frame, @Nullable Object> query) {
        List<@Nullable Object> key = full && !repeated ? null : key();
        Optional<Object> earlier = key == null ? null : known.get(key);
        if (earlier != null) {
            repeated = true;
            return earlier.orElse(null);
        }
        Object answer = query.apply(frame);
        if (key != null && !full && isSimple(answer)) {
            known.put(key, Optional.ofNullable(answer));
            full = !memory.grow(ENTRY + ValueForm.weighValue(key) + ValueForm.weighValue(answer))
                    || known.size() == (repeated ? MOST : PATIENCE);
        }
        return answer;
    }

    private @Nullable List<@Nullable Object> key() {
        @Nullable Object[] values = new Object[operands.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = operands.get(i).evaluate(frame);
            if (!isSimple(values[i])) {
                return null;
            }
        }
        return Arrays.asList(values);
    }

    /** Tells whether a value is immutable, and equal only to one that nothing can tell from it. */
    private static boolean isSimple(@Nullable Object value) {
        return !(value instanceof Collection || value instanceof Map || value instanceof byte[]);
    }
}
