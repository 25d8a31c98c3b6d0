package dev.larchdb.data.transaction;

import dev.larchdb.data.transaction.internal.Failures;
import dev.larchdb.engine.error.LarchException;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.support.PersistenceExceptionTranslator;

/**
 * Translates the engine's failures for {@code @Repository} beans that call it directly. Repositories and the template
 * translate by themselves.
 */
public final class LarchExceptionTranslator implements PersistenceExceptionTranslator {
    @Override
    public @Nullable DataAccessException translateExceptionIfPossible(RuntimeException failure) {
        return failure instanceof LarchException larch ? Failures.translate(larch) : null;
    }
}
