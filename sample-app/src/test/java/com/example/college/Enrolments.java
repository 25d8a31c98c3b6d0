package com.example.college;

import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.http.HttpStatus;
import org.springframework.resilience.annotation.Retryable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.server.ResponseStatusException;

@Service
class Enrolments {
    private final Students students;
    private final Lectures lectures;

    Enrolments(Students students, Lectures lectures) {
        this.students = students;
        this.lectures = lectures;
    }

    @Retryable(includes = ConcurrencyFailureException.class, maxRetries = 10, delay = 5, jitter = 5)
    @Transactional
    public Student enrol(String email, long lectureId) {
        Lecture lecture = lectures.findById(lectureId)
                .orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND, "No such lecture"));
        if (lecture.attendedBy.size() >= lecture.seats) {
            throw new ResponseStatusException(HttpStatus.CONFLICT, "The lecture is full");
        }
        Student student = students.findByEmail(email).orElseGet(() -> new Student(email));
        student.attends.add(lecture);
        return students.save(student);
    }
}
