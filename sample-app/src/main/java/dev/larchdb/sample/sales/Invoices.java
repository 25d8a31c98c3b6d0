package dev.larchdb.sample.sales;

import dev.larchdb.data.repository.LarchRepository;
import org.springframework.data.repository.history.RevisionRepository;

/** Revisions come from the database's own history, with nothing to set up. */
public interface Invoices extends LarchRepository<Invoice, Long>, RevisionRepository<Invoice, Long, Long> {}
