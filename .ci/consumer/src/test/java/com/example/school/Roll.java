package com.example.school;

import dev.larchdb.data.repository.LarchRepository;
import java.util.List;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Window;

interface Roll extends LarchRepository<Student, Long> {
    Window<Student> findFirst2ByOrderByEmail(ScrollPosition position);

    <T> List<T> findByEmailStartingWith(String start, Class<T> projection);
}
