package dev.larchdb.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.jackson.LarchJacksonModule;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.engine.LarchDatabase;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.data.annotation.Id;

@ExtendWith(OutputCaptureExtension.class)
class Jackson2WarningTest {
    private static final String WARNING = "uses Jackson 2";

    @Entity
    record Plain(@Id Long id) {}

    @Entity
    record Post(@Id Long id, @Link Plain author) {}

    @AutoClose
    private final LarchDatabase database = LarchDatabase.inMemory();

    @Test
    void anApplicationWithOnlyJackson2IsWarned(CapturedOutput log) {
        with(Post.class)
                .withClassLoader(new FilteredClassLoader("tools.jackson"))
                .run(context -> assertThat(context).doesNotHaveBean("larchJacksonModule"));

        assertThat(log.getAll()).containsOnlyOnce(WARNING).contains("Post.author", "Jackson 3");
    }

    @Test
    void soIsOneWithAMapperBeanOfJackson2(CapturedOutput log) {
        with(Post.class)
                .withBean(ObjectMapper.class)
                .run(context -> assertThat(context).hasSingleBean(LarchJacksonModule.class));

        assertThat(log).contains(WARNING);
    }

    @Test
    void soIsOneThatPrefersJackson2ForHttp(CapturedOutput log) {
        with(Post.class)
                .withPropertyValues("spring.http.converters.preferred-json-mapper=jackson2")
                .run(context -> assertThat(context).hasNotFailed());

        assertThat(log).contains(WARNING);
    }

    @Test
    void anUnusedJackson2OrAModelWithoutLinksIsNoCause(CapturedOutput log) {
        with(Post.class).run(context -> assertThat(context).hasNotFailed());
        with(Plain.class)
                .withBean(ObjectMapper.class)
                .run(context -> assertThat(context).hasNotFailed());

        assertThat(log).doesNotContain(WARNING);
    }

    private ApplicationContextRunner with(Class<?> entity) {
        LarchTemplate template = new LarchTemplate(database);
        template.getMappingContext().getPersistentEntity(entity);
        return new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(LarchJacksonAutoConfiguration.class))
                .withBean(LarchTemplate.class, () -> template);
    }
}
