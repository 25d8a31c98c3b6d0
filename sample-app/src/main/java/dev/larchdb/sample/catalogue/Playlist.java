package dev.larchdb.sample.catalogue;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Link;
import java.util.Set;
import org.springframework.data.annotation.Id;

@Entity
public record Playlist(@Id Long id, String name, @Link Set<Track> tracks) {}
