package dev.larchdb.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.autoconfigure.school.Lectures;
import dev.larchdb.autoconfigure.school.Students;
import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.mapping.LarchCustomConversions;
import dev.larchdb.data.repository.config.EnableLarchRepositories;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.Migration;
import dev.larchdb.data.template.MigrationContext;
import dev.larchdb.engine.Durability;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Writers;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.support.StaticListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ComponentScan.Filter;
import org.springframework.context.annotation.FilterType;
import org.springframework.core.Ordered;
import org.springframework.core.convert.converter.Converter;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.annotation.Id;
import org.springframework.data.convert.ReadingConverter;
import org.springframework.data.convert.WritingConverter;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class LarchAutoConfigurationTest {
    private final ApplicationContextRunner runner = new ApplicationContextRunner()
            .withConfiguration(
                    AutoConfigurations.of(LarchAutoConfiguration.class, LarchRepositoriesAutoConfiguration.class))
            .withUserConfiguration(School.class)
            .withPropertyValues("larch.storage=memory");

    @TempDir
    Path directory;

    @AutoConfigurationPackage(basePackageClasses = Students.class)
    static class School {}

    @EnableLarchRepositories(
            basePackageClasses = Students.class,
            excludeFilters = @Filter(type = FilterType.ASSIGNABLE_TYPE, classes = Lectures.class))
    static class OnlyStudents {}

    @Entity
    record Rule(@Id Long id, Pattern pattern) {}

    @WritingConverter
    static class PatternToText implements Converter<Pattern, String> {
        @Override
        public String convert(Pattern pattern) {
            return pattern.pattern();
        }
    }

    @ReadingConverter
    static class TextToPattern implements Converter<String, Pattern> {
        @Override
        public Pattern convert(String text) {
            return Pattern.compile(text);
        }
    }

    static class Converters {
        @Bean
        LarchCustomConversions larchCustomConversions() {
            return new LarchCustomConversions(List.of(new PatternToText(), new TextToPattern()));
        }
    }

    record Step(String id, int order, List<String> ran) implements Migration, Ordered {
        @Override
        public void migrate(MigrationContext context) {
            ran.add(id);
        }

        @Override
        public int getOrder() {
            return order;
        }
    }

    @Test
    void withNoSettingTheDatabaseIsDurableAndInLarchData() {
        LarchOptions options = DatabaseOptions.from(
                new LarchProperties(), new StaticListableBeanFactory().getBeanProvider(DataSource.class));

        assertThat(options.path().orElseThrow().toAbsolutePath().normalize())
                .isEqualTo(Path.of("larch-data").toAbsolutePath());
        assertThat(options.durability()).isEqualTo(Durability.SYNC);
    }

    @Test
    void everySettingReachesTheEngine() {
        onDisk().withPropertyValues(
                        "larch.durability=async",
                        "larch.flush-interval=70ms",
                        "larch.cache-size=9MB",
                        "larch.checkpoint-size=3MB",
                        "larch.transactions.max-size=5MB",
                        "larch.transactions.warn-after=2m",
                        "larch.transactions.writers=queued",
                        "larch.transactions.lock-timeout=3s",
                        "larch.queries.memory=4MB",
                        "larch.queries.scratch-directory=spills",
                        "larch.history.retention=3d",
                        "larch.history.max-size=2GB")
                .run(context -> {
                    LarchOptions options = context.getBean(LarchDatabase.class).options();
                    assertThat(options.path()).contains(directory);
                    assertThat(options.durability()).isEqualTo(Durability.ASYNC);
                    assertThat(options.flushInterval()).isEqualTo(Duration.ofMillis(70));
                    assertThat(options.cacheSize()).isEqualTo(9 << 20);
                    assertThat(options.checkpointSize()).isEqualTo(3 << 20);
                    assertThat(options.maxTransactionSize()).isEqualTo(5 << 20);
                    assertThat(options.longSnapshotWarning()).isEqualTo(Duration.ofMinutes(2));
                    assertThat(options.writers()).isEqualTo(Writers.QUEUED);
                    assertThat(options.lockTimeout()).isEqualTo(Duration.ofSeconds(3));
                    assertThat(options.queryMemory()).isEqualTo(4 << 20);
                    assertThat(options.scratchDirectory()).contains(Path.of("spills"));
                    assertThat(options.historyRetention()).isEqualTo(Duration.ofDays(3));
                    assertThat(options.historyMaxSize()).isEqualTo(2L << 30);
                });
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"larch.path=", "larch.cache-size=-1MB", "larch.storage=tape", "larch.history.retention=-1d"})
    void aBadSettingIsRefusedByName(String setting) {
        onDisk().withPropertyValues(setting)
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasStackTraceContaining(setting.substring(0, setting.indexOf('='))));
    }

    @Test
    void theMetadataDescribesEverySetting() {
        var location =
                LarchProperties.class.getProtectionDomain().getCodeSource().getLocation();
        Path file = Path.of(URI.create(location + "META-INF/spring-configuration-metadata.json"));
        JsonNode properties = new JsonMapper().readTree(file).get("properties");

        assertThat(properties).allMatch(property -> property.has("description"));
        assertThat(properties)
                .extracting(property -> property.get("name").asString())
                .contains("larch.path", "larch.cache-size", "larch.history.retention", "larch.repositories.enabled");
    }

    @Test
    void theDatabaseClosesWithTheContextAndCanBeOpenedReadOnly() {
        List<LarchDatabase> opened = new ArrayList<>();
        onDisk().withUserConfiguration(Converters.class).run(context -> {
            opened.add(context.getBean(LarchDatabase.class));
            context.getBean(LarchTemplate.class).save(new Rule(1L, Pattern.compile("a+")));
        });

        assertThatIllegalStateException().isThrownBy(opened.get(0)::snapshot);
        onDisk().withUserConfiguration(Converters.class)
                .withPropertyValues("larch.read-only=true")
                .run(context -> {
                    LarchTemplate template = context.getBean(LarchTemplate.class);
                    assertThat(template.findAll(Rule.class).get(0).pattern().pattern())
                            .isEqualTo("a+");
                    assertThatThrownBy(() -> template.deleteAll(Rule.class))
                            .isInstanceOf(InvalidDataAccessApiUsageException.class);
                });
    }

    @Test
    void twoContextsOnOneDirectoryShareTheDataAndCloseApart() {
        ApplicationContextRunner shared = onDisk().withUserConfiguration(Converters.class);
        shared.run(first -> {
            shared.run(second -> second.getBean(LarchTemplate.class).save(new Rule(1L, null)));
            first.getBean(LarchTemplate.class).save(new Rule(2L, null));
            assertThat(first.getBean(LarchTemplate.class).count(Rule.class)).isEqualTo(2);
        });
    }

    @Test
    void theApplicationsOwnBeansAreUsedWhateverTheirNames() {
        LarchDatabase own = LarchDatabase.inMemory();
        onDisk().withBean("store", LarchDatabase.class, () -> own)
                .withBean("operations", LarchTemplate.class, () -> new LarchTemplate(own))
                .run(context -> {
                    assertThat(context).doesNotHaveBean("larchDatabase").doesNotHaveBean("larchTemplate");
                    assertThat(context.getBean(Students.class).count()).isZero();
                });

        assertThat(directory).isEmptyDirectory();
    }

    @Test
    void repositoriesAreFoundUnlessTheApplicationChoosesThemOrTurnsThemOff() {
        runner.run(context -> assertThat(context).hasSingleBean(Students.class).hasSingleBean(Lectures.class));
        runner.withUserConfiguration(OnlyStudents.class)
                .run(context ->
                        assertThat(context).hasSingleBean(Students.class).doesNotHaveBean(Lectures.class));
        runner.withPropertyValues("larch.repositories.enabled=false")
                .run(context ->
                        assertThat(context).hasSingleBean(LarchTemplate.class).doesNotHaveBean(Students.class));
    }

    @Test
    void migrationBeansRunInOrderAndOnce() {
        List<String> ran = new ArrayList<>();
        ApplicationContextRunner migrating = onDisk().withBean("a", Step.class, () -> new Step("later", 2, ran))
                .withBean("b", Step.class, () -> new Step("sooner", 1, ran));

        migrating.run(context -> assertThat(context).hasNotFailed());
        migrating.run(context -> assertThat(context).hasNotFailed());

        assertThat(ran).containsExactly("sooner", "later");
    }

    private ApplicationContextRunner onDisk() {
        return runner.withPropertyValues("larch.storage=file", "larch.path=" + directory);
    }
}
