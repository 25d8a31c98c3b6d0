package dev.larchdb.sample.catalogue;

import dev.larchdb.data.annotation.Entity;
import org.springframework.data.annotation.Id;

@Entity
public record Genre(@Id Long id, String name) {}
