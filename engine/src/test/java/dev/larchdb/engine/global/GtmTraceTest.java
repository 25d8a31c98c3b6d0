package dev.larchdb.engine.global;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.larchdb.engine.LarchDatabase;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class GtmTraceTest {
    @Test
    void everyOperationGivesTheAnswerOfGtm() throws IOException {
        Path trace = Path.of(System.getProperty("larch.shared", ""), "globals", "trace.jsonl");
        assumeTrue(Files.exists(trace) || "true".equals(System.getenv("CI")), "There is no trace at " + trace + ".");
        List<String> lines = Files.readAllLines(trace);
        assertThat(lines).hasSize(2_000);

        try (LarchDatabase db = LarchDatabase.inMemory()) {
            for (String line : lines) {
                JsonNode operation = JsonMapper.shared().readTree(line);
                Object answer = db.writeAndGet(tx -> run(Global.of(tx, "trace"), operation));
                assertThat(answer).as(line).isEqualTo(plain(operation.path("expect")));
            }
        }
    }

    private static Object run(Global root, JsonNode operation) {
        Global node = root.at(((List<?>) plain(operation.get("at"))).toArray());
        switch (operation.get("op").stringValue()) {
            case "set" -> node.set(plain(operation.get("value")));
            case "kill" -> node.kill();
            default -> {
                return ask(node, operation);
            }
        }
        return null;
    }

    private static Object ask(Global node, JsonNode operation) {
        return switch (operation.get("op").stringValue()) {
            case "get" -> node.get().map(GtmTraceTest::asMPrintsIt).orElse(null);
            case "data" -> (long) node.data();
            case "next" -> node.next(plain(operation.get("seed"))).orElse(null);
            case "previous" -> node.previous(plain(operation.get("seed"))).orElse(null);
            case "query" -> node.queryNext().map(Global::subscripts).orElse(null);
            default -> throw new AssertionError(operation);
        };
    }

    private static String asMPrintsIt(Object value) {
        return value instanceof BigDecimal number
                ? number.toPlainString().replaceFirst("^(-?)0\\.", "$1.")
                : "" + value;
    }

    private static Object plain(JsonNode json) {
        if (json.isArray()) {
            return json.valueStream().map(GtmTraceTest::plain).toList();
        } else if (json.isIntegralNumber()) {
            return json.longValue();
        } else if (json.isNumber()) {
            return json.decimalValue();
        }
        return json.isString() ? json.stringValue() : null;
    }
}
