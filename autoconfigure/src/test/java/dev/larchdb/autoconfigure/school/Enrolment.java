package dev.larchdb.autoconfigure.school;

import java.util.function.ToLongFunction;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Its interface is the JDK's, so that a test can call it across class loaders. */
@Service("enrolment")
class Enrolment implements ToLongFunction<String> {
    private final Students students;
    private final Lectures lectures;

    Enrolment(Students students, Lectures lectures) {
        this.students = students;
        this.lectures = lectures;
    }

    /** Enrols a student in a new lecture, and returns how many lectures there are. */
    @Override
    @Transactional
    public long applyAsLong(String email) {
        students.save(Student.of(email, lectures.save(Lecture.of("Botany"))));
        return students.findByAttendsTitle("Botany").size() == lectures.count() ? lectures.count() : -1;
    }
}
