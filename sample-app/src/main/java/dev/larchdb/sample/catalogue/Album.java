package dev.larchdb.sample.catalogue;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.engine.structure.BinaryLargeObject;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.data.annotation.Id;

@Entity
public record Album(
        @Id Long id,
        String title,
        @Link(required = true) Artist artist,
        @Inverse("album") Set<Track> tracks,
        @Nullable BinaryLargeObject cover) {}
