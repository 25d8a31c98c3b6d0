package dev.larchdb.sample.catalogue;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import java.math.BigDecimal;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.data.annotation.Id;

/** A track is loaded with its album, artist, genre and media type. Its playlists load when they are looked at. */
@Entity
public record Track(
        @Id Long id,
        @Indexed String name,
        @Link @Nullable Album album,
        @Link(required = true) MediaType mediaType,
        @Link @Nullable Genre genre,
        @Nullable String composer,
        long milliseconds,
        @Nullable Long bytes,
        BigDecimal unitPrice,
        @Inverse("tracks") Set<Playlist> playlists) {}
