package dev.larchdb.sample.sales;

import dev.larchdb.data.annotation.Indexed;
import org.jspecify.annotations.Nullable;

public record Contact(
        @Indexed(unique = true, ignoreCase = true) @Nullable String email,
        @Nullable String phone,
        @Nullable String fax) {}
