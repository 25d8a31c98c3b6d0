package dev.larchdb.sample.catalogue;

import dev.larchdb.data.annotation.Entity;
import org.springframework.data.annotation.Id;

@Entity
public record MediaType(@Id Long id, String name) {}
