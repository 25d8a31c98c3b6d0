package com.example.college;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Inverse;
import java.util.HashSet;
import java.util.Set;
import org.springframework.data.annotation.Id;

@Entity
class Lecture {
    @Id
    Long id;

    String title;
    int seats;

    @Inverse("attends")
    Set<Student> attendedBy = new HashSet<>();

    Lecture(Long id, String title, int seats) {
        this.id = id;
        this.title = title;
        this.seats = seats;
    }
}
