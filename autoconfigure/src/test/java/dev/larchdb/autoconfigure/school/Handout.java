package dev.larchdb.autoconfigure.school;

import dev.larchdb.data.annotation.Entity;
import org.springframework.data.annotation.Id;

@Entity
record Handout(@Id Long id, String text) {}
