package dev.larchdb.autoconfigure.mixed;

import org.springframework.data.repository.CrudRepository;

interface Payments extends CrudRepository<Payment, Long> {}
