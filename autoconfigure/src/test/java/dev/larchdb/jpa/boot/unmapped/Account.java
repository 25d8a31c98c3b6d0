package dev.larchdb.jpa.boot.unmapped;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.hibernate.annotations.Formula;
import org.hibernate.annotations.SQLRestriction;

@Entity
@SQLRestriction("closed = false")
public class Account {
    @Id
    Long id;

    @Formula("id * 2")
    long twice;

    @dev.larchdb.data.annotation.Entity(name = "Account")
    record Namesake(@org.springframework.data.annotation.Id Long id) {}
}
