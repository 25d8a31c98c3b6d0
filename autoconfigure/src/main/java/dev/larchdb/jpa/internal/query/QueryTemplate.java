package dev.larchdb.jpa.internal.query;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a named query is made from each time.
 *
 * @param held the values that a criteria query holds itself
 */
record QueryTemplate(
        QueryForm form, QuerySignature signature, Map<String, @Nullable Object> held, QuerySettings settings) {}
