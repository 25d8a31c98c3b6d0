package dev.larchdb.sample.sales;

import dev.larchdb.data.repository.LarchRepository;

public interface Customers extends LarchRepository<Customer, Long> {}
