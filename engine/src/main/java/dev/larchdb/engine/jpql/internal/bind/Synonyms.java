package dev.larchdb.engine.jpql.internal.bind;

import static java.util.Map.entry;

import dev.larchdb.engine.jpql.internal.function.DateArithmetic;
import dev.larchdb.engine.jpql.internal.syntax.Node;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The other names that Hibernate and H2 have for the language's functions. */
final class Synonyms {
    private static final Map<String, String> NAMES = Map.ofEntries(
            entry("ifnull", "coalesce"),
            entry("nvl", "coalesce"),
            entry("lcase", "lower"),
            entry("ucase", "upper"),
            entry("substr", "substring"),
            entry("char_length", "length"),
            entry("character_length", "length"),
            entry("ceil", "ceiling"),
            entry("pow", "power"),
            entry("truncate", "trunc"),
            entry("rand", "random"),
            entry("dateadd", "timestampadd"),
            entry("datediff", "timestampdiff"),
            entry("formatdatetime", "format"));

    /** Functions of one operand, which are others with words after it. */
    private static final Map<String, List<String>> WITH_WORDS = Map.of(
            "str", List.of("cast", "string"),
            "ltrim", List.of("trim", " ", "leading"),
            "rtrim", List.of("trim", " ", "trailing"),
            "dayofweek", List.of("extract", "day of week"),
            "day_of_week", List.of("extract", "day of week"),
            "dayofmonth", List.of("extract", "day"),
            "day_of_month", List.of("extract", "day"),
            "dayofyear", List.of("extract", "day of year"),
            "day_of_year", List.of("extract", "day of year"));

    private static final Set<String> UNIT_FIRST = Set.of("timestampadd", "timestampdiff", "date_trunc");

    private Synonyms() {}

    /** Returns a call under its function's own name, with a unit of time as a literal. */
    static Node.Call resolved(Node.Call call) {
        String function = NAMES.getOrDefault(call.function(), call.function());
        List<Node> operands = new ArrayList<>(call.operands());
        List<String> longer = operands.size() == 1 ? WITH_WORDS.get(function) : null;
        if (longer != null) {
            function = longer.get(0);
            longer.stream().skip(1).forEach(word -> operands.add(new Node.Literal(call.at(), word)));
        } else if (function.equals("instr") && operands.size() > 1) {
            function = "locate";
            Collections.swap(operands, 0, 1);
        } else if (function.equals("trunc") && operands.size() == 2 && isUnit(operands.get(1))) {
            function = "date_trunc";
            Collections.swap(operands, 0, 1);
        }
        if (UNIT_FIRST.contains(function) && !operands.isEmpty() && operands.get(0) instanceof Node.Name unit) {
            operands.set(0, new Node.Literal(unit.at(), unit.dotted()));
        }
        return new Node.Call(call.at(), function, call.distinct(), operands);
    }

    private static boolean isUnit(Node node) {
        return node instanceof Node.Name name && name.owner() == null && DateArithmetic.isUnit(name.name());
    }
}
