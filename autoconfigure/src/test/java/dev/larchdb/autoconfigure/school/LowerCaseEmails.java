package dev.larchdb.autoconfigure.school;

import dev.larchdb.data.mapping.callback.BeforeConvertCallback;
import java.util.Locale;
import org.springframework.stereotype.Component;

@Component
class LowerCaseEmails implements BeforeConvertCallback<Student> {
    @Override
    public Student onBeforeConvert(Student student) {
        student.email = student.email.toLowerCase(Locale.ROOT);
        return student;
    }
}
