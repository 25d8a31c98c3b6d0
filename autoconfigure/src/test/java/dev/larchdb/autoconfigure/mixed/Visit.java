package dev.larchdb.autoconfigure.mixed;

import dev.larchdb.data.annotation.Entity;
import org.springframework.data.annotation.Id;

@Entity
record Visit(@Id Long id) {}
