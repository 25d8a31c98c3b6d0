package com.example.school;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.repository.LarchRepository;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.springframework.boot.CommandLineRunner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.data.annotation.Id;
import org.springframework.transaction.annotation.Transactional;

@Entity
class Student {
    @Id Long id;
    @Indexed(unique = true) String email;
    @Link Set<Lecture> attends = new HashSet<>();
}

@Entity
class Lecture {
    @Id Long id;
    String title;
    @Inverse("attends") Set<Student> attendedBy = new HashSet<>();
}

interface Students extends LarchRepository<Student, Long> {
    List<Student> findByAttendsTitle(String title);
}

interface Lectures extends LarchRepository<Lecture, Long> {
    List<Lecture> findByTitle(String title);
}

/** Enrols the student whose address it is given, and prints all who attend so far. */
@SpringBootApplication
public class School implements CommandLineRunner {
    private final Students students;
    private final Lectures lectures;

    School(Students students, Lectures lectures) {
        this.students = students;
        this.lectures = lectures;
    }

    public static void main(String[] args) {
        SpringApplication.run(School.class, args);
    }

    @Override
    @Transactional
    public void run(String... args) {
        if (args.length == 0) {
            return;
        }
        Student student = new Student();
        student.email = args[0];
        student.attends.add(botany());
        students.save(student);

        List<String> emails = students.findByAttendsTitle("Botany").stream().map(each -> each.email).toList();
        System.out.println("Botany has " + botany().attendedBy.size() + ": " + emails);
    }

    private Lecture botany() {
        return lectures.findByTitle("Botany").stream().findFirst().orElseGet(() -> {
            Lecture lecture = new Lecture();
            lecture.title = "Botany";
            return lectures.save(lecture);
        });
    }
}
