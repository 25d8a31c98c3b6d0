package com.example.college;

import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.Migration;
import dev.larchdb.data.template.MigrationContext;
import org.springframework.stereotype.Component;

@Component
class FirstLectures implements Migration {
    @Override
    public void migrate(MigrationContext context) {
        LarchTemplate template = context.template();
        template.save(new Lecture(1L, "Botany", 30));
        template.save(new Lecture(2L, "Glassblowing", 1));
    }
}
