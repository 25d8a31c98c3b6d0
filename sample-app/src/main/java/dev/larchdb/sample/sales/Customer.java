package dev.larchdb.sample.sales;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.mapping.Ref;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.data.annotation.Id;

@Entity
public record Customer(
        @Id Long id,
        String firstName,
        String lastName,
        @Nullable String company,
        Address address,
        Contact contact,
        @Link @Nullable Ref<Employee> supportRep,
        @Inverse("customer") Set<Invoice> invoices) {}
