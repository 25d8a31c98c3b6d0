package dev.larchdb.data.transaction;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.error.BrokenLinkException;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.error.DuplicateValueException;
import dev.larchdb.engine.error.HistoryUnavailableException;
import dev.larchdb.engine.error.NoSuchEntityException;
import dev.larchdb.engine.error.ReadOnlyException;
import dev.larchdb.engine.error.StaleVersionException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.error.TransactionTooLargeException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DataRetrievalFailureException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.OptimisticLockingFailureException;

class LarchExceptionTranslatorTest {
    private final LarchExceptionTranslator translator = new LarchExceptionTranslator();

    @Test
    void eachFailureKeepsItsMessageAndCause() {
        Map<RuntimeException, Class<?>> expected = Map.of(
                new ConflictException("a"), OptimisticLockingFailureException.class,
                new StaleVersionException("b"), OptimisticLockingFailureException.class,
                new DuplicateValueException("Card", "number", "c"), DuplicateKeyException.class,
                new BrokenLinkException("Card", "account", "d"), DataIntegrityViolationException.class,
                new NoSuchEntityException("e"), DataRetrievalFailureException.class,
                new HistoryUnavailableException("f"), DataRetrievalFailureException.class,
                new StorageException("g"), DataAccessResourceFailureException.class,
                new DiskFullException("h", null), DataAccessResourceFailureException.class,
                new ReadOnlyException("i"), InvalidDataAccessApiUsageException.class,
                new TransactionTooLargeException("j"), InvalidDataAccessApiUsageException.class);

        expected.forEach((failure, type) -> assertThat(translator.translateExceptionIfPossible(failure))
                .isExactlyInstanceOf(type)
                .hasMessage(failure.getMessage())
                .hasCause(failure));
    }

    @Test
    void otherFailuresAreLeftToOtherTranslators() {
        assertThat(translator.translateExceptionIfPossible(new IllegalStateException()))
                .isNull();
    }
}
