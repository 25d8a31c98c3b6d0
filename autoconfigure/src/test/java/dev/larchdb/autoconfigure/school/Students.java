package dev.larchdb.autoconfigure.school;

import dev.larchdb.data.repository.LarchRepository;
import java.util.List;

public interface Students extends LarchRepository<Student, Long> {
    List<Student> findByAttendsTitle(String title);
}
