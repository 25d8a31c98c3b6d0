package dev.larchdb.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.data.repository.LarchRepository;
import dev.larchdb.data.repository.support.LarchRepositoryFactory;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.Migration;
import dev.larchdb.data.template.internal.Templates;
import dev.larchdb.engine.LarchDatabase;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.data.annotation.Id;

class MigrationBeansTest {
    @Entity(name = "Plant")
    record OldPlant(@Id Long id, String title) {}

    @Entity
    record Plant(@Id Long id, @Indexed(unique = true) String name, Integer height) {}

    interface Plants extends LarchRepository<Plant, Long> {
        List<Plant> findByHeightIsNull();

        List<Plant> findByNameOrderById(String name);
    }

    interface Faulty extends LarchRepository<Plant, Long> {
        List<Plant> findByHeightLike(String pattern);
    }

    record Catalogue(List<Plant> plants) {}

    static class Garden {
        @Bean
        Catalogue readWhileStarting(Plants plants) {
            return new Catalogue(plants.findAll());
        }

        @Bean
        LarchMappingContext mapping() {
            LarchMappingContext context = new LarchMappingContext();
            context.setInitialEntitySet(Set.of(Plant.class));
            return context;
        }

        @Bean
        Plants plants(LarchTemplate template) {
            return new LarchRepositoryFactory(template).getRepository(Plants.class);
        }

        @Bean
        @Order(2)
        Migration heightsAreFilledIn(Plants plants) {
            return Migration.of("fill-in-heights", context -> {
                plants.deleteAll(
                        plants.findByNameOrderById("fern").stream().skip(1).toList());
                plants.findByHeightIsNull().forEach(plant -> plants.save(new Plant(plant.id(), plant.name(), 0)));
            });
        }

        @Bean
        @Order(1)
        Migration titlesBecomeNames() {
            return Migration.of("titles-become-names", context -> context.renameAttribute("Plant", "title", "name"));
        }
    }

    @TempDir
    Path directory;

    private ApplicationContextRunner runner() {
        return new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(LarchAutoConfiguration.class))
                .withUserConfiguration(Garden.class)
                .withPropertyValues("larch.path=" + directory);
    }

    @Test
    void aMigrationUsesARepositoryAfterARenameAndBeforeOtherBeansSeeTheData() {
        try (LarchDatabase database = LarchDatabase.open(directory)) {
            new LarchTemplate(database).saveAll(List.of(new OldPlant(1L, "fern"), new OldPlant(2L, "fern")));
        }

        runner().run(context ->
                assertThat(context.getBean(Catalogue.class).plants()).containsExactly(new Plant(1L, "fern", 0)));
    }

    @Test
    void aQueryThatCannotWorkStillFailsAtStartUp() {
        runner().withBean(
                        Migration.class,
                        () -> Migration.of(
                                "faulty",
                                context -> new LarchRepositoryFactory(context.template()).getRepository(Faulty.class)))
                .run(context -> assertThat(context).getFailure().hasMessageContaining("Faulty.findByHeightLike"));
    }

    @Test
    void aNewDatabaseRunsItToo() {
        runner().run(context ->
                assertThat(context.getBean(Catalogue.class).plants()).isEmpty());
    }

    @Test
    void aMigrationsOwnDependencyMayNotReadWhileItIsCreated() {
        class Circular {
            @Bean
            Migration needsTheCatalogue(Catalogue catalogue) {
                return Migration.of("circular", context -> context.template().saveAll(catalogue.plants()));
            }
        }

        runner().withBean(Circular.class, Circular::new)
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasMessageContainingAll("'readWhileStarting' threw", "the migrations cannot run before it"));
    }

    @Test
    void aTemplateThatIsUsedBeforeItIsToldToMigrateDoesSoFirst() {
        try (LarchDatabase database = LarchDatabase.inMemory()) {
            LarchTemplate template = new LarchTemplate(database);
            Templates.setMigrationSource(
                    template,
                    () -> List.of(Migration.of("seed", context -> template.save(new Plant(null, "fern", 1)))));
            template.afterPropertiesSet();

            assertThat(template.count(Plant.class)).isEqualTo(1);
        }
    }

    @Test
    void aTemplateThatRunsMigrationBeansRefusesOtherMigrations() {
        try (LarchDatabase database = LarchDatabase.inMemory()) {
            LarchTemplate template = new LarchTemplate(database);
            Templates.setMigrationSource(template, List::of);

            assertThatIllegalStateException()
                    .isThrownBy(() -> template.setMigrations(List.of()))
                    .withMessageContaining("Declare those as beans too");
        }
    }
}
