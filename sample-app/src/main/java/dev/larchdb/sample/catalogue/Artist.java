package dev.larchdb.sample.catalogue;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.annotation.Inverse;
import java.util.Set;
import org.springframework.data.annotation.Id;

@Entity
public record Artist(
        @Id Long id,
        @Indexed String name,
        @Inverse("artist") Set<Album> albums) {}
