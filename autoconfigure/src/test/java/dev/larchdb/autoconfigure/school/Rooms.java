package dev.larchdb.autoconfigure.school;

import dev.larchdb.data.repository.LarchRepository;

public interface Rooms extends LarchRepository<Room, Long> {}
