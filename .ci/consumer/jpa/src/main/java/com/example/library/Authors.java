package com.example.library;

import java.util.Optional;
import org.springframework.data.jpa.repository.JpaRepository;

public interface Authors extends JpaRepository<Author, Long> {
    Optional<Author> findByNameIgnoreCase(String name);
}
