package dev.larchdb.autoconfigure.school;

import dev.larchdb.data.annotation.Entity;
import org.springframework.data.annotation.Id;

@Entity
public record Room(@Id Long id, String name, int seats) {}
