package dev.larchdb.autoconfigure.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import jakarta.servlet.Filter;
import jakarta.servlet.Servlet;
import jakarta.servlet.ServletException;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.mock.web.MockFilterChain;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Sends mock requests to the console's servlet. In the JSON of these tests, a single quote stands for a double one. */
final class MockConsole {

    private final Servlet servlet;

    MockConsole(LarchDatabase database, Map<String, String> settings) {
        LarchConsoleProperties properties =
                new Binder(new MapConfigurationPropertySource(settings)).bindOrCreate("", LarchConsoleProperties.class);
        GenericApplicationContext context = new GenericApplicationContext();
        context.refresh();
        servlet = new LarchConsoleAutoConfiguration()
                .larchConsole(database, properties, context)
                .getServlet();
    }

    static JsonNode json(String text) {
        return JsonMapper.shared().readTree(text.replace('\'', '"'));
    }

    /** Collects what a pointer leads to in each element of an array. */
    static List<String> each(JsonNode array, String pointer) {
        return array.valueStream()
                .map(element -> element.at(pointer).asString())
                .toList();
    }

    JsonNode get(String path, String... parameters) {
        return request("GET", "/api/" + path).parameters(parameters).send().expect(200);
    }

    Request request(String method, String path) {
        return new Request(method, path);
    }

    Request batch(String... operations) {
        return request("POST", "/api/batch").body("{'operations': [" + String.join(",", operations) + "]}");
    }

    final class Request {

        private final MockHttpServletRequest request;

        private Request(String method, String path) {
            request = new MockHttpServletRequest(method, "/larch" + path);
            request.setServletPath("/larch");
            request.setPathInfo(path.isEmpty() ? null : path);
        }

        /** Adds parameters, each as {@code name=value}. */
        Request parameters(String... parameters) {
            for (String parameter : parameters) {
                String[] parts = parameter.split("=", 2);
                request.addParameter(parts[0], parts[1].replace('\'', '"'));
            }
            return this;
        }

        Request header(String name, String value) {
            return with(mock -> mock.addHeader(name, value));
        }

        Request body(String json) {
            request.setContentType("application/json");
            return with(mock -> mock.setContent(json.replace('\'', '"').getBytes(UTF_8)));
        }

        Request with(Consumer<MockHttpServletRequest> change) {
            change.accept(request);
            return this;
        }

        Answer send(Filter... filters) {
            MockHttpServletResponse response = new MockHttpServletResponse();
            try {
                new MockFilterChain(servlet, filters).doFilter(request, response);
            } catch (IOException | ServletException e) {
                throw new AssertionError(e);
            }
            return new Answer(response);
        }
    }

    record Answer(MockHttpServletResponse response) {

        String text() {
            return new String(response.getContentAsByteArray(), UTF_8);
        }

        JsonNode expect(int status) {
            assertThat(response.getStatus()).as(text()).isEqualTo(status);
            return JsonMapper.shared().readTree(text());
        }

        /** Checks a refusal, and returns its detail. */
        String refused(int status, String code) {
            JsonNode problem = expect(status);
            assertThat(problem.get("code").asString()).isEqualTo(code);
            return problem.get("detail").asString();
        }
    }
}
