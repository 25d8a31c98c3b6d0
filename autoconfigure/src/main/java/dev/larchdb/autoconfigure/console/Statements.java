package dev.larchdb.autoconfigure.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.larchdb.autoconfigure.console.internal.call.Call;
import dev.larchdb.autoconfigure.console.internal.call.Refusal;
import dev.larchdb.autoconfigure.console.internal.call.Reply;
import dev.larchdb.autoconfigure.console.internal.edit.Write;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.jpql.internal.Invocation;
import dev.larchdb.engine.jpql.internal.typing.Completions;
import dev.larchdb.engine.json.internal.Fields;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.transfer.internal.query.AdHocStatement;
import dev.larchdb.engine.transfer.internal.query.CsvWriter;
import dev.larchdb.engine.transfer.internal.query.ResultTable;
import java.io.BufferedWriter;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The requests that carry JPQL. Those that come by GET never run an update or a delete. */
final class Statements {
    private static final String ARGUMENT = "p.";

    /** Without it, spreadsheets do not take a file for UTF-8. */
    private static final char BYTE_ORDER_MARK = 0xFEFF;

    private final LarchConsoleProperties properties;

    Statements(LarchConsoleProperties properties) {
        this.properties = properties;
    }

    static JsonNode check(Call call) {
        AdHocStatement statement = compile(call);
        ObjectNode answer = Json.object().put("modifies", statement.modifies());
        statement.parameters().forEach(answer.putArray("parameters")::add);
        return answer;
    }

    static JsonNode completions(Call call) {
        String text = text(call);
        int cursor = (int) call.number("cursor", text.length(), 0, text.length());
        Completions found = AdHocStatement.complete(
                text, cursor, Keys.of(call.snapshot()), call.database().history());
        ObjectNode answer = Json.object().put("start", found.start());
        ArrayNode proposals = answer.putArray("proposals");
        found.proposals()
                .forEach(each -> proposals.addObject().put("text", each.text()).put("kind", each.kind()));
        return answer;
    }

    JsonNode plan(Call call) {
        AdHocStatement statement = compile(call);
        Allowance allowance = new Allowance(properties, call.flag("scan"));
        Invocation invocation = statement.with(arguments(call), allowance);
        return Json.object().put("plan", allowance.spend(statement.keys(), () -> statement.explain(invocation)));
    }

    JsonNode page(Call call) {
        AdHocStatement statement = select(call);
        Allowance allowance = new Allowance(properties, call.flag("scan"));
        int limit = call.limit(Call.DEFAULT_LIMIT);
        Invocation invocation = statement.with(arguments(call), allowance).within(call.offset(), limit + 1L);
        ResultPage page = allowance.spend(statement.keys(), () -> ResultPage.read(statement.select(invocation), limit));
        long keysRead = statement.keys().keysRead();
        return page.show(call.rows(), call.flag("brief"))
                .put("commit", statement.keys().commit())
                .put("offset", call.offset())
                .put("keysRead", keysRead);
    }

    Reply csv(Call call) {
        AdHocStatement statement = select(call);
        Map<String, @Nullable String> arguments = arguments(call);
        if (!call.flag("scan")) {
            // A download cannot be refused once it has begun, so a trial shows that all of it is within the limit.
            Allowance trial = new Allowance(properties, false);
            trial.spend(statement.keys(), () -> {
                statement.select(statement.with(arguments, trial)).drain(row -> {});
                return true;
            });
        }
        Allowance allowance = new Allowance(properties, true);
        Invocation invocation = statement.with(arguments, allowance);
        return new Reply(
                200,
                "text/csv;charset=UTF-8",
                Map.of("Content-Disposition", "attachment; filename=\"query.csv\""),
                Reply.UNKNOWN_LENGTH,
                bytes -> {
                    Writer out = new BufferedWriter(new OutputStreamWriter(bytes, UTF_8)).append(BYTE_ORDER_MARK);
                    try (ResultTable table = statement.select(invocation)) {
                        CsvWriter.write(table, out, allowance::rowWasSent);
                    }
                    out.flush();
                });
    }

    Reply change(Call call) {
        Fields body = Fields.of(call.body(), "statement", "parameters", "note", "scan", "dryRun", "confirmed");
        Map<String, @Nullable String> arguments = new HashMap<>();
        if (body.has("parameters")) {
            body.get("parameters", Fields::entries)
                    .forEach(each -> arguments.put(each.getKey(), text(each.getValue())));
        }
        return Write.reply(Write.from(body).run(call, (tx, consequences) -> {
            AdHocStatement statement = AdHocStatement.of(
                    body.text("statement"), Keys.of(tx), call.database().history());
            Allowance allowance = new Allowance(properties, body.flag("scan"));
            Invocation invocation = statement.with(arguments, allowance);
            if (!statement.modifies()) {
                throw Refusal.invalid("This is a select. Send it with GET.");
            }
            return Json.object().put("affected", allowance.spend(statement.keys(), () -> statement.modify(invocation)));
        }));
    }

    private static AdHocStatement select(Call call) {
        AdHocStatement statement = compile(call);
        if (statement.modifies()) {
            throw Refusal.invalid("This statement changes data, which no GET does. Send it with POST.");
        }
        return statement;
    }

    private static AdHocStatement compile(Call call) {
        return AdHocStatement.of(
                text(call), Keys.of(call.snapshot()), call.database().history());
    }

    private static String text(Call call) {
        String text = call.parameter("q");
        if (text == null) {
            throw Refusal.invalid("Give the statement as the parameter 'q'.");
        }
        return text;
    }

    private static @Nullable String text(JsonNode argument) {
        return argument.isNull() ? null : argument.isString() ? argument.stringValue() : Json.line(argument);
    }

    private static Map<String, @Nullable String> arguments(Call call) {
        Map<String, @Nullable String> arguments = new HashMap<>();
        for (String name : call.request().getParameterMap().keySet()) {
            if (name.startsWith(ARGUMENT)) {
                arguments.put(name.substring(ARGUMENT.length()), call.parameter(name));
            }
        }
        call.parameters("null").forEach(name -> arguments.put(name, null));
        return arguments;
    }
}
