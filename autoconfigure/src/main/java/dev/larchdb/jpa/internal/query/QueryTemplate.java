package dev.larchdb.jpa.internal.query;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a named query is made from each time.
 *
 * @param held the values that a criteria query holds itself
 */
record QueryTemplate(
        QueryForm form, QuerySignature signature, Map<String, @Nullable Object> held, QuerySettings settings) {
    /** Returns the template whose one result is the number of this one's rows. */
    QueryTemplate counting() {
        return new QueryTemplate(QueryForm.counting(form.prepared()), signature, held, new QuerySettings());
    }
}
