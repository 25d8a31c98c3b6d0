package dev.larchdb.sample.sales;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.mapping.Ref;
import java.time.LocalDate;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.data.annotation.Id;

@Entity
public record Employee(
        @Id Long id,
        String firstName,
        String lastName,
        @Nullable String title,
        @Link @Nullable Ref<Employee> reportsTo,
        @Nullable LocalDate born,
        @Nullable LocalDate hired,
        Address address,
        Contact contact,
        @Inverse("reportsTo") Set<Employee> reports) {}
