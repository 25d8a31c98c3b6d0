package com.example.college;

import dev.larchdb.data.repository.LarchRepository;
import java.util.List;
import java.util.Optional;

interface Students extends LarchRepository<Student, Long> {
    Optional<Student> findByEmail(String email);

    List<Student> findByAttendsTitle(String title);
}
