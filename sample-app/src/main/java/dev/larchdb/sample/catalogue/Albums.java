package dev.larchdb.sample.catalogue;

import dev.larchdb.data.repository.LarchRepository;

public interface Albums extends LarchRepository<Album, Long> {}
