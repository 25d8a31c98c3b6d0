package com.example.college;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.annotation.Link;
import java.util.HashSet;
import java.util.Set;
import org.springframework.data.annotation.Id;

@Entity
class Student {
    @Id
    Long id;

    @Indexed(unique = true)
    String email;

    @Link
    Set<Lecture> attends = new HashSet<>();

    Student(String email) {
        this.email = email;
    }
}
