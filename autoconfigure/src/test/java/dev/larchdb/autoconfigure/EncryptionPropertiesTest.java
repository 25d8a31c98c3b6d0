package dev.larchdb.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.autoconfigure.actuate.LarchEndpointAutoConfiguration;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.error.EncryptionKeyException;
import dev.larchdb.engine.internal.seal.UserKey;
import dev.larchdb.engine.item.Item;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.actuate.autoconfigure.context.properties.ConfigurationPropertiesReportEndpointAutoConfiguration;
import org.springframework.boot.actuate.autoconfigure.env.EnvironmentEndpointAutoConfiguration;
import org.springframework.boot.actuate.context.properties.ConfigurationPropertiesReportEndpoint;
import org.springframework.boot.actuate.env.EnvironmentEndpoint;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import tools.jackson.databind.json.JsonMapper;

@ExtendWith(OutputCaptureExtension.class)
class EncryptionPropertiesTest {
    private static final String KEY = UserKey.generate();
    private static final String OTHER = UserKey.generate();

    @TempDir
    Path temp;

    private Path directory() {
        return temp.resolve("db");
    }

    private ApplicationContextRunner runner() {
        return new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(LarchAutoConfiguration.class))
                .withPropertyValues("larch.path=" + directory());
    }

    private ApplicationContextRunner withVariables(Map<String, Object> variables) {
        return runner().withInitializer(context -> context.getEnvironment()
                .getPropertySources()
                .addLast(new SystemEnvironmentPropertySource("test-systemEnvironment", variables)));
    }

    private void assertOpensWith(String key) {
        try (LarchDatabase db = LarchDatabase.open(LarchOptions.at(directory()).encryptionKey(key))) {
            assertThat(db.<Boolean>read(snapshot -> snapshot.contains(Item.of("kept"))))
                    .isTrue();
        }
    }

    @Test
    void theKeyAndThePreviousOneComeFromPropertiesOrFiles() throws IOException {
        Path first = Files.writeString(temp.resolve("first"), KEY + "\n");
        Path second = Files.writeString(temp.resolve("second"), OTHER);

        runner().withPropertyValues("larch.encryption.key=" + KEY)
                .run(context -> context.getBean(LarchDatabase.class).write(tx -> tx.insert(Item.of("kept"))));
        assertOpensWith(KEY);

        withVariables(Map.of("LARCH_ENCRYPTION_KEY_FILE", second.toString(), "LARCH_ENCRYPTION_PREVIOUS_KEY", KEY))
                .run(context -> assertThat(context).hasNotFailed());
        assertOpensWith(OTHER);

        runner().withPropertyValues(
                        "larch.encryption.key-file=" + first, "larch.encryption.previous-key-file=" + second)
                .run(context -> assertThat(context).hasNotFailed());
        assertOpensWith(KEY);
    }

    @Test
    void aBadKeyStopsTheStartWithAnExplanationThatDoesNotRepeatIt(CapturedOutput output) {
        LarchDatabase.open(LarchOptions.at(directory()).encryptionKey(KEY)).close();
        Map<List<String>, String> mistakes = Map.of(
                List.of(), "no key was given",
                List.of("key=" + OTHER), "another key",
                List.of("key='" + KEY + "'"), "larch.encryption.key: ",
                List.of("key="), "is empty",
                List.of("key-file="), "larch.encryption.key-file: ",
                List.of("key-file=" + KEY), "looks like a key",
                List.of("key=" + KEY, "key-file=" + temp), "Set only one",
                List.of("previous-key=" + KEY), "as well");

        mistakes.forEach((settings, explanation) -> {
            int before = output.getAll().length();
            SpringApplication application = new SpringApplication(LarchAutoConfiguration.class);
            application.setWebApplicationType(WebApplicationType.NONE);
            String[] arguments = Stream.concat(
                            Stream.of("--larch.path=" + directory()),
                            settings.stream().map(setting -> "--larch.encryption." + setting))
                    .toArray(String[]::new);

            assertThatThrownBy(() -> application.run(arguments).close())
                    .hasRootCauseInstanceOf(EncryptionKeyException.class);

            assertThat(output.getAll().substring(before))
                    .containsSubsequence("APPLICATION FAILED TO START", explanation, "Action:", "larch.encryption.key");
        });
        assertThat(output.getAll()).doesNotContain(KEY.substring(5, 25), OTHER.substring(5, 25));
    }

    @Test
    void actuatorHidesTheKeysEvenWhereItShowsValues() {
        String overruled = UserKey.generate();
        withVariables(Map.of("SHOP_SECRET", KEY, "OPTIONS", "-Dx=" + OTHER, "LARCH_ENCRYPTION_KEY", overruled))
                .withConfiguration(AutoConfigurations.of(
                        LarchEndpointAutoConfiguration.class,
                        EnvironmentEndpointAutoConfiguration.class,
                        ConfigurationPropertiesReportEndpointAutoConfiguration.class))
                .withPropertyValues(
                        "larch.encryption.key=${SHOP_SECRET}",
                        "larch.encryption.previous-key=" + OTHER,
                        "management.endpoints.web.exposure.include=*",
                        "management.endpoint.env.show-values=always",
                        "management.endpoint.configprops.show-values=always")
                .run(context -> {
                    EnvironmentEndpoint env = context.getBean(EnvironmentEndpoint.class);
                    for (Object answer : List.of(
                            env.environment(null),
                            context.getBean(ConfigurationPropertiesReportEndpoint.class)
                                    .configurationProperties())) {
                        assertThat(JsonMapper.shared().writeValueAsString(answer))
                                .contains(directory().toString(), "******")
                                .doesNotContain(KEY, OTHER, overruled);
                    }
                    assertThat(JsonMapper.shared().writeValueAsString(env.environmentEntry("larch.encryption.key")))
                            .doesNotContain(KEY, overruled);
                });
    }
}
