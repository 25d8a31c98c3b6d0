package dev.larchdb.data.query.internal;

import dev.larchdb.data.criteria.internal.CamelCasePath;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.data.domain.Sort;
import org.springframework.data.repository.query.parser.Part;
import org.springframework.data.repository.query.parser.Part.IgnoreCaseType;
import org.springframework.data.repository.query.parser.PartTree;

/**
 * A query method's name, taken apart. Spring Data reads the subject and knows the keywords. The property paths are
 * resolved here, because its own parser cannot see through a {@code Ref} to the entity behind it.
 *
 * @param subject the part up to "By", as a tree without conditions
 * @param alternatives the conditions: any of the lists, and all within a list
 */
record MethodName(PartTree subject, List<List<Term>> alternatives, Sort sort) {
    record Term(String path, Part.Type keyword, IgnoreCaseType ignoreCase) {}

    private static final String WORD_STARTS = "(?=\\p{Lu}|\\P{ASCII})";
    private static final Pattern SUBJECT =
            Pattern.compile("(find|read|get|query|search|stream|count|exists|delete|remove)(\\p{Lu}.*?)??By");
    private static final Pattern ALL_IGNORE_CASE = Pattern.compile("AllIgnor(e|ing)Case");
    private static final Pattern IGNORE_CASE = Pattern.compile("Ignor(e|ing)Case");

    static MethodName parse(String compiledName, EntityModel<?> model) {
        // Kotlin appends a dash and a hash to the name of a method that takes a value class.
        String name = compiledName.split("-", 2)[0];
        Matcher subject = SUBJECT.matcher(name);
        if (!subject.lookingAt()) {
            throw new IllegalArgumentException("its name does not start as a query's does, with findBy, countBy,"
                    + " existsBy or deleteBy. For other queries, write a default method that uses query().");
        }
        Matcher allIgnoreCase = ALL_IGNORE_CASE.matcher(name.substring(subject.end()));
        IgnoreCaseType usual = allIgnoreCase.find() ? IgnoreCaseType.WHEN_POSSIBLE : IgnoreCaseType.NEVER;
        String[] halves = allIgnoreCase.replaceFirst("").split("OrderBy" + WORD_STARTS, 2);
        List<List<Term>> alternatives = new ArrayList<>();
        for (String alternative : split(halves[0], "Or" + WORD_STARTS)) {
            alternatives.add(split(alternative, "And" + WORD_STARTS).stream()
                    .map(text -> term(text, usual, model))
                    .toList());
        }
        Sort sort = halves.length == 1 ? Sort.unsorted() : sort(halves[1], model);
        return new MethodName(new PartTree(subject.group(), model.type()), alternatives, sort);
    }

    private static Term term(String text, IgnoreCaseType usual, EntityModel<?> model) {
        String plain = IGNORE_CASE.matcher(text).replaceFirst("");
        Part.Type keyword = Part.Type.fromProperty(plain);
        String path = CamelCasePath.resolve(model, keyword.extractProperty(plain));
        return new Term(path, keyword, plain.equals(text) ? usual : IgnoreCaseType.ALWAYS);
    }

    private static Sort sort(String text, EntityModel<?> model) {
        List<Sort.Order> orders = new ArrayList<>();
        for (String key : split(text, "(?<=Asc|Desc)" + WORD_STARTS)) {
            String path = CamelCasePath.resolve(model, key.replaceFirst("(?<=.)(Asc|Desc)$", ""));
            orders.add(key.matches(".+Desc") ? Sort.Order.desc(path) : Sort.Order.asc(path));
        }
        return Sort.by(orders);
    }

    private static List<String> split(String text, String separator) {
        return Pattern.compile(separator)
                .splitAsStream(text)
                .filter(part -> !part.isEmpty())
                .toList();
    }
}
