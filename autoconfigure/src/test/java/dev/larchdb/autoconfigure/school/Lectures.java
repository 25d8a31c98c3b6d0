package dev.larchdb.autoconfigure.school;

import org.springframework.data.repository.ListCrudRepository;

public interface Lectures extends ListCrudRepository<Lecture, Long> {}
