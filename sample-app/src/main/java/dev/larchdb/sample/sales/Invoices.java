package dev.larchdb.sample.sales;

import dev.larchdb.data.repository.LarchRepository;
import dev.larchdb.data.repository.Lock;
import java.util.Optional;
import org.springframework.data.repository.history.RevisionRepository;

/** Revisions come from the database's own history, with nothing to set up. */
public interface Invoices extends LarchRepository<Invoice, Long>, RevisionRepository<Invoice, Long, Long> {
    /** Waits for others who change the invoice, and has them wait until the transaction ends. */
    @Lock
    Optional<Invoice> findLockedById(long id);
}
