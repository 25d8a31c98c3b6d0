package dev.larchdb.sample.catalogue;

import dev.larchdb.data.repository.LarchRepository;

public interface Artists extends LarchRepository<Artist, Long> {}
