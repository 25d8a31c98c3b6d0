package dev.larchdb.autoconfigure.mixed;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;

@Entity
class Payment {
    @Id
    @GeneratedValue
    Long id;
}
