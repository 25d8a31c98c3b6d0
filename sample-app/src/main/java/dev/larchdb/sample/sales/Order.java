package dev.larchdb.sample.sales;

import jakarta.validation.Valid;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotEmpty;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import java.util.List;

/** What a customer wants to buy, by ids. */
public record Order(
        @NotNull Long customer, @NotEmpty @Size(max = 1000) List<@NotNull @Valid Item> items) {
    public record Item(
            @NotNull Long track, @NotNull @Min(1) @Max(1000) Integer quantity) {}
}
