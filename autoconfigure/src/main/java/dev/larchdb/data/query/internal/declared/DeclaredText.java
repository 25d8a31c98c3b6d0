package dev.larchdb.data.query.internal.declared;

import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns the forms that Spring Data adds to JPQL into plain JPQL. Each value expression becomes a parameter. */
public final class DeclaredText {
    private static final String EXPRESSION = "[:?][#$]\\{";

    /** Quoted texts and comments come first, so that nothing is found inside them. */
    private static final Pattern FORM = Pattern.compile(
            "(?isU)'[^']*+'|\"(?:[^\"\\\\]++|\\\\.)*+\"|`[^`]*+`|/\\*.*?\\*/|(?<entity>#\\{#entityName})"
                    + "|(?<like>\\bi?like\\b[\\s(]*+)?(?<before>%)?(?:(?<expression>" + EXPRESSION
                    + ")|(?<plain>:[\\w$]++|\\?\\d*+))");

    private static final Pattern PLAIN_NAME = Pattern.compile("[a-zA-Z_$][\\w$]*");

    private final String entityName;
    private final Map<String, String> parametersByExpression = new LinkedHashMap<>();

    public DeclaredText(String entityName) {
        this.entityName =
                PLAIN_NAME.matcher(entityName).matches() ? entityName : '`' + entityName.replace("`", "``") + '`';
    }

    /** Returns the parameter that stands for each expression of the texts so far. */
    public Map<String, String> parametersByExpression() {
        return parametersByExpression;
    }

    public String toJpql(String text) {
        StringBuilder jpql = new StringBuilder();
        Matcher form = FORM.matcher(text);
        int done = 0;
        while (form.find(done)) {
            jpql.append(text, done, form.start());
            done = form.end();
            String parameter = form.group("plain");
            if (form.group("expression") != null) {
                done = endOfExpression(text, done);
                parameter = ":"
                        + parametersByExpression.computeIfAbsent(
                                text.substring(form.start("expression") + 1, done),
                                expression -> "expression$" + (parametersByExpression.size() + 1));
            }
            if (parameter == null) {
                jpql.append(form.group("entity") == null ? form.group() : entityName);
                continue;
            }
            String like = form.group("like");
            boolean before = form.group("before") != null;
            boolean after = like != null && text.startsWith("%", done);
            if (like != null && (before || after)) {
                jpql.append(like)
                        .append(before ? " concat('%', " : " concat(")
                        .append(parameter)
                        .append(after ? ", '%')" : ")");
                done += after ? 1 : 0;
            } else {
                jpql.append(like == null ? "" : like).append(before ? "%" : "").append(parameter);
            }
        }
        return jpql.append(text, done, text.length()).toString();
    }

    /** Finds the brace that closes an expression, which may hold inline lists and quoted braces. */
    private static int endOfExpression(String text, int start) {
        int open = 1;
        char quote = 0;
        for (int i = start; i < text.length(); i++) {
            char next = text.charAt(i);
            if (quote != 0) {
                quote = next == quote ? 0 : quote;
            } else if (next == '\'' || next == '"') {
                quote = next;
            } else if (next == '{') {
                open++;
            } else if (next == '}' && --open == 0) {
                return i + 1;
            }
        }
        throw new Excerpt(text, start - 3, start).mistake("This expression has no closing brace.");
    }
}
