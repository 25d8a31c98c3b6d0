package com.example.college;

import java.util.List;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
class LectureController {
    private final Lectures lectures;
    private final Enrolments enrolments;

    LectureController(Lectures lectures, Enrolments enrolments) {
        this.lectures = lectures;
        this.enrolments = enrolments;
    }

    @GetMapping("/lectures")
    List<Lecture> withFreeSeats() {
        return lectures.withFreeSeats();
    }

    @PostMapping("/lectures/{id}/students")
    Student enrol(@PathVariable long id, @RequestParam String email) {
        return enrolments.enrol(email, id);
    }
}
