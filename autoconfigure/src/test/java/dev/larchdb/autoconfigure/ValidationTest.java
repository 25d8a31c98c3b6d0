package dev.larchdb.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.data.mapping.callback.BeforeSaveCallback;
import dev.larchdb.data.template.LarchTemplate;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.Embeddable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderBy;
import jakarta.persistence.PrePersist;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Email;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.Size;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.validation.autoconfigure.ValidationAutoConfiguration;
import org.springframework.data.annotation.Id;
import org.springframework.util.ClassUtils;

/** Constraints are checked on request, and annotations that do nothing are announced. */
@ExtendWith(OutputCaptureExtension.class)
class ValidationTest {
    private static final String WARNING = "These annotations have no effect";

    @Embeddable
    record Address(@NotBlank String city) {}

    @Entity
    static class Purchase {
        @Id
        @NotNull
        Long id;

        @Column(unique = true, nullable = false, length = 20)
        @Pattern(regexp = "[A-Z].*")
        @Pattern(regexp = ".*[0-9]")
        String code = "A1";

        @Valid
        Address address = new Address("Oslo");

        List<@Email String> contacts = new ArrayList<>();

        @Link(owned = true)
        @OneToMany(cascade = CascadeType.ALL)
        @OrderBy("quantity")
        @Size(min = 1)
        List<Position> positions = new ArrayList<>(List.of(new Position()));

        @Link
        @ManyToMany(cascade = CascadeType.PERSIST)
        Set<@Valid Label> labels = new HashSet<>();

        @PrePersist
        void stamp() {}
    }

    @Entity
    static class Position {
        @Id
        Long id;

        @Positive
        int quantity = 1;
    }

    @Entity
    static class Label {
        @Id
        Long id;

        @NotBlank
        String text = "new";

        @Inverse("labels")
        Set<@Valid Purchase> purchases;
    }

    @Entity
    record Plain(@Id @jakarta.persistence.Id Long id) {}

    static class Stripping implements BeforeSaveCallback<Purchase> {
        @Override
        public Purchase onBeforeSave(Purchase purchase) {
            purchase.code = purchase.code.strip();
            return purchase;
        }
    }

    private static ApplicationContextRunner with(Class<?>... entities) {
        return new ApplicationContextRunner()
                .withConfiguration(
                        AutoConfigurations.of(LarchAutoConfiguration.class, LarchValidationAutoConfiguration.class))
                .withPropertyValues("larch.storage=memory")
                .withBean(LarchMappingContext.class, () -> {
                    LarchMappingContext context = new LarchMappingContext();
                    context.setInitialEntitySet(Set.of(entities));
                    return context;
                });
    }

    private final ApplicationContextRunner validating =
            with(Purchase.class).withPropertyValues("larch.validation.enabled=true");

    @Test
    void oneWarningListsWhatIsIgnoredAndNothingIsChecked(CapturedOutput output) {
        with(Purchase.class, Plain.class).run(context -> {
            Purchase purchase = new Purchase();
            purchase.code = "bad";
            assertThat(context.getBean(LarchTemplate.class).save(purchase).id).isNotNull();
        });

        assertThat(output.getAll())
                .containsOnlyOnce(WARNING)
                .contains(
                        "Purchase.code: @Column(length, nullable, unique) @Pattern",
                        "Purchase.positions: @OrderBy(value) @Size",
                        "Purchase.labels: @ManyToMany(cascade)",
                        "Purchase.stamp(): @PrePersist",
                        "Purchase.contacts: @Email",
                        "Position.quantity: @Positive",
                        "larch.validation.enabled=true")
                .containsOnlyOnce("Address.city")
                .doesNotContain("@OneToMany", "@Embeddable", "Plain");
    }

    @Test
    void aModelWithNothingIgnoredIsSilentUntilSuchAClassIsMet(CapturedOutput output) {
        with(Plain.class).run(context -> {
            assertThat(output.getAll()).doesNotContain(WARNING);

            context.getBean(LarchTemplate.class).register(Position.class);
        });

        assertThat(output.getAll()).containsOnlyOnce(WARNING);
    }

    @Test
    void constraintsThatAreCheckedAreNotListed(CapturedOutput output) {
        validating.run(context -> assertThat(context).hasNotFailed());

        assertThat(output.getAll()).contains("@PrePersist").doesNotContain("@Positive", "larch.validation.enabled");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aViolationInAnEntityItsValuesOrWhatItOwnsSavesNothing(boolean withBootsValidator) {
        (withBootsValidator
                        ? validating.withConfiguration(AutoConfigurations.of(ValidationAutoConfiguration.class))
                        : validating)
                .run(context -> {
                    LarchTemplate template = context.getBean(LarchTemplate.class);
                    Purchase purchase = new Purchase();
                    purchase.address = new Address(" ");
                    purchase.contacts.add("nobody");
                    refused(template, purchase, "Purchase.address.city", "Purchase.contacts[0]");

                    purchase = new Purchase();
                    purchase.positions.get(0).quantity = 0;
                    refused(template, purchase, "Position.quantity");
                    assertThat(purchase.id).isNull();
                    assertThat(template.count(Purchase.class)).isZero();

                    long id = template.save(new Purchase()).id;
                    Purchase loaded = template.findById(Purchase.class, id).orElseThrow();
                    loaded.positions.get(0).quantity = -1;
                    refused(template, loaded, "Position.quantity");
                    loaded.positions.clear();
                    refused(template, loaded, "Purchase.positions");
                    assertThat(template.findAll(Position.class))
                            .extracting(each -> each.quantity)
                            .containsExactly(1);
                });
    }

    @Test
    void theCheckFollowsTheCallbacksAndCrossesNoLink() {
        validating.withBean(Stripping.class).run(context -> {
            LarchTemplate template = context.getBean(LarchTemplate.class);
            Label label = template.save(new Label());
            label.text = "";
            Purchase purchase = new Purchase();
            purchase.code = " B2 ";
            purchase.labels.add(label);

            assertThat(template.save(template.save(purchase)).code).isEqualTo("B2");
        });
    }

    /** Runs in a class loader that lacks some jars. */
    public static class WithoutValidation implements Runnable {
        @Override
        public void run() {
            ApplicationContextRunner runner = with(Plain.class);
            runner.run(context -> assertThat(context.getBean(LarchTemplate.class)
                            .save(new Plain(1L))
                            .id())
                    .isOne());
            runner.withPropertyValues("larch.validation.enabled=true")
                    .run(context -> assertThat(context)
                            .getFailure()
                            .hasStackTraceContaining("Add spring-boot-starter-validation"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"hibernate-validator", "hibernate-validator|jakarta.validation-api"})
    void withoutTheLibraryOnlyAskingForItFails(String absent) throws Exception {
        List<URL> jars = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            if (!entry.matches(".*(" + absent + ").*")) {
                jars.add(Path.of(entry).toUri().toURL());
            }
        }
        try (URLClassLoader loader =
                new URLClassLoader(jars.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            ClassLoader before = ClassUtils.overrideThreadContextClassLoader(loader);
            try {
                ((Runnable) loader.loadClass(WithoutValidation.class.getName())
                                .getConstructor()
                                .newInstance())
                        .run();
            } finally {
                ClassUtils.overrideThreadContextClassLoader(before);
            }
        }
    }

    private static void refused(LarchTemplate template, Purchase purchase, String... said) {
        assertThatThrownBy(() -> template.save(purchase))
                .isInstanceOf(ConstraintViolationException.class)
                .hasMessageContainingAll(said);
    }
}
