package dev.larchdb.sample.sales;

import org.jspecify.annotations.Nullable;

/** Not an entity, so it is stored inside whatever has it. */
public record Address(
        @Nullable String street,
        @Nullable String city,
        @Nullable String state,
        @Nullable String country,
        @Nullable String postalCode) {}
