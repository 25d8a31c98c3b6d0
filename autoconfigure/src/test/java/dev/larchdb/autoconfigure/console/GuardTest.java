package dev.larchdb.autoconfigure.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.http.HttpHeaders;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.EnableWebSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher;
import org.springframework.util.StringUtils;

/** Who gets past the manual's security rule, and past one that misses. A forwarded request stands for a remote one. */
@ExtendWith(OutputCaptureExtension.class)
class GuardTest {

    private static final String WARNING = "answered a remote request from nobody who has signed in";
    private static final String LOT = "/larch/api/entities/Lot/1";

    private final HttpClient client = HttpClient.newHttpClient();
    private final LarchDatabase database = Nursery.open();

    /** Puts Spring MVC's servlet path before each pattern that is given as a string, as Boot's security module does. */
    static class ServletPath {
        @Bean
        PathPatternRequestMatcher.Builder matchers(Environment environment) {
            String base = environment.resolvePlaceholders("${base:${spring.mvc.servlet.path:/}}");
            return PathPatternRequestMatcher.withDefaults().basePath(base);
        }
    }

    @EnableWebSecurity
    static class RuleAsAString {
        @Bean
        SecurityFilterChain console(HttpSecurity http) {
            return http.authorizeHttpRequests(requests -> requests.requestMatchers("/larch/**")
                            .hasRole("OPERATOR")
                            .anyRequest()
                            .permitAll())
                    .httpBasic(Customizer.withDefaults())
                    .csrf(AbstractHttpConfigurer::disable)
                    .servletApi(AbstractHttpConfigurer::disable)
                    .build();
        }

        @Bean
        UserDetailsService users() {
            return new ConsoleSecurity().users();
        }
    }

    @EnableWebSecurity
    static class NoRule {
        @Bean
        SecurityFilterChain open(HttpSecurity http) {
            return http.authorizeHttpRequests(requests -> requests.anyRequest().permitAll())
                    .build();
        }
    }

    @ParameterizedTest
    @CsvSource({"/api, ''", "/, /shop", "/api, /shop"})
    void theManualsRuleHoldsUnderAServletPathAndAContextPath(String servletPath, String context) throws Exception {
        try (ConsoleServer server = start(
                ConsoleSecurity.class,
                "spring.mvc.servlet.path=" + servletPath,
                "server.servlet.context-path=" + context)) {
            for (String path : List.of("/larch", "/larch/", "/larch/app.js", LOT)) {
                assertThat(status(remote(server, context + path))).as(path).isEqualTo(401);
                assertThat(status(local(server, context + path))).as(path).isEqualTo(401);
                assertThat(status(as("visitor", remote(server, context + path))))
                        .isEqualTo(403);
                assertThat(status(as("operator", remote(server, context + path))))
                        .isEqualTo(200);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"spring.mvc.servlet.path=/api", "base=/api"})
    void whereARuleMissesForAServletPathAnAnonymousRemoteRequestIsRefused(String property, CapturedOutput log)
            throws Exception {
        try (ConsoleServer server = start(RuleAsAString.class, property)) {
            HttpResponse<String> refusal = send(remote(server, LOT).DELETE());

            assertThat(refusal.statusCode()).isEqualTo(403);
            assertThat(refusal.body()).contains("\"anonymous\"", "larch.console.allow-anonymous");
            assertThat(status(remote(server, LOT))).isEqualTo(403);
            assertThat(status(remote(server, "/larch"))).isEqualTo(403);
            assertThat(database.statistics().latestCommit()).isEqualTo(4);
            assertThat(log.getAll()).containsOnlyOnce("PathPatternRequestMatcher.pathPattern(\"/larch/**\")");

            assertThat(status(local(server, LOT))).isEqualTo(200);
            assertThat(status(as("operator", remote(server, LOT)))).isEqualTo(200);
        }
    }

    @Test
    void aPropertyLetsAnonymousRequestsIn(CapturedOutput log) throws Exception {
        try (ConsoleServer server =
                start(RuleAsAString.class, "spring.mvc.servlet.path=/api", "larch.console.allow-anonymous=true")) {
            assertThat(status(remote(server, LOT))).isEqualTo(200);
            assertThat(log).doesNotContain(WARNING);
        }
    }

    @Test
    void withoutAServletPathTheFirstAnonymousRemoteRequestIsLogged(CapturedOutput log) throws Exception {
        try (ConsoleServer server = start(NoRule.class)) {
            assertThat(status(local(server, LOT))).isEqualTo(200);
            assertThat(log).doesNotContain(WARNING);

            assertThat(status(remote(server, LOT))).isEqualTo(200);
            assertThat(status(remote(server, LOT))).isEqualTo(200);
            assertThat(log.getAll()).containsOnlyOnce(WARNING);
        }
    }

    @Test
    void withoutSpringSecurityAServletPathRefusesNobody(CapturedOutput log) throws Exception {
        try (ConsoleServer server = start(ServletPath.class, "spring.mvc.servlet.path=/api")) {
            assertThat(status(remote(server, LOT))).isEqualTo(200);
            assertThat(log).contains(WARNING);
        }
    }

    @Test
    void aUserWhomTheContainerHasSignedInIsNotAnonymous(CapturedOutput log) {
        try (database) {
            MockConsole console = new MockConsole(database, Map.of("allow-remote", "true"));
            MockConsole.Request request =
                    console.request("GET", "/api/info").with(mock -> mock.setRemoteAddr("192.0.2.7"));

            request.with(mock -> mock.setUserPrincipal(() -> "operator")).send().expect(200);
            assertThat(StringUtils.countOccurrencesOf(log.getAll(), WARNING)).isZero();
            request.with(mock -> mock.setUserPrincipal(null)).send().expect(200);
            assertThat(StringUtils.countOccurrencesOf(log.getAll(), WARNING)).isOne();
        }
    }

    private ConsoleServer start(Class<?> rules, String... properties) {
        Stream<String> open = Stream.of(
                "larch.console.allow-remote=true",
                "larch.console.read-only=false",
                "logging.level.dev.larchdb.console=warn");
        return ConsoleServer.start(
                database,
                List.of(ServletPath.class, rules),
                Stream.concat(open, Stream.of(properties)).toArray(String[]::new));
    }

    private static HttpRequest.Builder local(ConsoleServer server, String path) {
        return HttpRequest.newBuilder(URI.create(server.url(path))).header("Accept", "application/json");
    }

    private static HttpRequest.Builder remote(ConsoleServer server, String path) {
        return local(server, path).header("X-Forwarded-For", "192.0.2.7");
    }

    private static HttpRequest.Builder as(String user, HttpRequest.Builder request) {
        return request.header(
                "Authorization", "Basic " + HttpHeaders.encodeBasicAuth(user, ConsoleSecurity.PASSWORD, UTF_8));
    }

    private int status(HttpRequest.Builder request) throws Exception {
        return send(request).statusCode();
    }

    private HttpResponse<String> send(HttpRequest.Builder request) throws Exception {
        return client.send(request.build(), HttpResponse.BodyHandlers.ofString());
    }
}
