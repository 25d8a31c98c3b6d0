package dev.larchdb.autoconfigure.console;

import dev.larchdb.autoconfigure.console.internal.call.Call;
import dev.larchdb.autoconfigure.console.internal.call.PathKey;
import dev.larchdb.autoconfigure.console.internal.call.Refusal;
import dev.larchdb.autoconfigure.console.internal.call.Reply;
import dev.larchdb.autoconfigure.console.internal.edit.Edits;
import dev.larchdb.autoconfigure.console.internal.edit.Repeats;
import dev.larchdb.autoconfigure.console.internal.edit.Undoing;
import dev.larchdb.autoconfigure.console.internal.view.CommitView;
import dev.larchdb.autoconfigure.console.internal.view.Declared;
import dev.larchdb.autoconfigure.console.internal.view.EntityView;
import dev.larchdb.autoconfigure.console.internal.view.GlobalView;
import dev.larchdb.autoconfigure.console.internal.view.ItemView;
import dev.larchdb.autoconfigure.console.internal.view.Queries;
import dev.larchdb.autoconfigure.console.internal.view.Revisions;
import dev.larchdb.autoconfigure.console.internal.view.SchemaView;
import dev.larchdb.autoconfigure.console.internal.view.Search;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Statistics;
import dev.larchdb.engine.json.internal.Json;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.security.web.csrf.CsrfToken;
import org.springframework.util.ClassUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The routes of the JSON API. An asterisk stands for one {@link PathKey}. */
final class Api {

    private static final boolean HAS_SECURITY =
            ClassUtils.isPresent("org.springframework.security.web.csrf.CsrfToken", Api.class.getClassLoader());

    private final LarchDatabase database;
    private final LarchConsoleProperties properties;
    private final @Nullable String application;
    private final Repeats repeats = new Repeats();
    private final List<Route> routes = new ArrayList<>();

    Api(
            LarchDatabase database,
            LarchConsoleProperties properties,
            @Nullable String application,
            Function<String, Declared> classes) {
        this.database = database;
        this.properties = properties;
        this.application = application;
        Queries queries = new Queries(properties.getReadLimit());
        Statements statements = new Statements(properties);
        read("info", this::info);
        read("schema", call -> SchemaView.of(call, classes));
        read("search", call -> Search.answer(call, properties.getReadLimit()));
        read("entities/*", queries::fromParameters);
        route("POST", "query", call -> call.reply(queries.fromBody(call)));
        route("GET", "entities/*/*", EntityView::entity);
        read("entities/*/*/links", EntityView::links);
        read("entities/*/*/links/*", queries::ofLink);
        route("GET", "entities/*/*/objects/*", EntityView::largeObject);
        read("entities/*/*/history", Revisions::ofEntity);
        read("commits", CommitView::log);
        read("commits/*", CommitView::one);
        read("commits/*/entities", Revisions::ofCommit);
        read("commits/*/globals", Revisions::globalsOfCommit);
        read("commits/*/items", CommitView::items);
        read("globals", GlobalView::names);
        read("globals/*", GlobalView::node);
        read("items", ItemView::of);
        read("jpql", statements::page);
        read("jpql/check", Statements::check);
        read("jpql/completions", Statements::completions);
        read("jpql/plan", statements::plan);
        route("GET", "jpql/csv", statements::csv);
        write("POST", "jpql", statements::change);
        write("POST", "batch", Edits::batch);
        write("POST", "commits/*/undo", Undoing::commit);
        write("POST", "entities/*/*/restore", Undoing::entity);
        write("POST", "entities/*", Edits::insert);
        write("PATCH", "entities/*/*", call -> Edits.change(call, "update"));
        write("PUT", "entities/*/*", call -> Edits.change(call, "replace"));
        write("DELETE", "entities/*/*", Edits::delete);
    }

    void answer(String path, HttpServletRequest request, HttpServletResponse response) throws IOException {
        List<String> segments = List.of(path.split("/", -1));
        List<Route> fitting =
                routes.stream().filter(route -> route.fits(segments)).toList();
        if (fitting.isEmpty()) {
            throw Refusal.notFound("The API has no such address.");
        }
        String method = request.getMethod().equals("HEAD") ? "GET" : request.getMethod();
        Route route = fitting.stream()
                .filter(each -> each.method().equals(method))
                .findFirst()
                .orElseThrow(() ->
                        Refusal.wrongMethod(fitting.stream().map(Route::method).collect(Collectors.joining(", "))));
        try (Call call = new Call(database, request, route.arguments(segments), properties.getMaxRequestSize())) {
            route.handler().apply(call).send(response);
        }
    }

    private boolean isReadOnly() {
        return properties.isReadOnly() || database.options().readOnly();
    }

    private JsonNode info(Call call) {
        Statistics statistics = database.statistics();
        ObjectNode info = Json.object()
                .put("application", application)
                .put("readOnly", isReadOnly())
                .put("commit", statistics.latestCommit())
                .put("oldestCommit", database.history().oldest())
                .put("storedBytes", statistics.logBytes() + statistics.pageBytes());
        if (HAS_SECURITY
                && !isReadOnly()
                && call.request().getAttribute(CsrfToken.class.getName()) instanceof CsrfToken token) {
            info.putObject("csrf").put("header", token.getHeaderName()).put("token", token.getToken());
        }
        return info;
    }

    private void read(String pattern, Function<Call, JsonNode> handler) {
        route("GET", pattern, call -> call.reply(handler.apply(call)));
    }

    private void write(String method, String pattern, Function<Call, Reply> handler) {
        route(method, pattern, call -> {
            if (isReadOnly()) {
                throw new Refusal(
                        403,
                        "read-only",
                        properties.isReadOnly()
                                ? "The console is read-only. Set larch.console.read-only=false to allow edits."
                                : "The database was opened read-only.");
            }
            if (call.parameter("at") != null) {
                throw Refusal.invalid("The past cannot be edited. Leave out the parameter 'at'.");
            }
            return repeats.once(call, () -> handler.apply(call));
        });
    }

    private void route(String method, String pattern, Function<Call, Reply> handler) {
        routes.add(new Route(method, List.of(pattern.split("/")), handler));
    }

    private record Route(String method, List<String> pattern, Function<Call, Reply> handler) {

        boolean fits(List<String> segments) {
            return segments.size() == pattern.size()
                    && IntStream.range(0, pattern.size())
                            .allMatch(i -> isArgument(i) || pattern.get(i).equals(segments.get(i)));
        }

        List<String> arguments(List<String> segments) {
            return IntStream.range(0, pattern.size())
                    .filter(this::isArgument)
                    .mapToObj(i -> PathKey.decode(segments.get(i)))
                    .toList();
        }

        private boolean isArgument(int index) {
            return pattern.get(index).equals("*");
        }
    }
}
