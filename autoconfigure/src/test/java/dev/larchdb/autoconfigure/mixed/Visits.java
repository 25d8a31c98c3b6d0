package dev.larchdb.autoconfigure.mixed;

import org.springframework.data.repository.CrudRepository;
import org.springframework.transaction.annotation.Transactional;

interface Visits extends CrudRepository<Visit, Long> {
    @Transactional
    default void within(Runnable work) {
        work.run();
    }
}
