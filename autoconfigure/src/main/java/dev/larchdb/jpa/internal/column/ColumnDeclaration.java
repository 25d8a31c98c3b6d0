package dev.larchdb.jpa.internal.column;

import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.jpa.internal.declaration.VendorAnnotations;
import jakarta.persistence.Column;
import jakarta.persistence.Convert;
import jakarta.persistence.EnumType;
import jakarta.persistence.Lob;
import jakarta.persistence.MapKeyColumn;
import jakarta.persistence.TemporalType;
import java.lang.reflect.AnnotatedElement;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.data.mapping.MappingException;

/**
 * All that annotations say of one column.
 *
 * @param column the {@code @Column} that holds after overrides, or null
 * @param annotations the member whose validation constraints and vendor annotations apply
 * @param automatic whether a converter may apply itself
 * @param required whether something other than the column forbids null
 */
@SuppressWarnings("deprecation") // Temporal is still part of the standard.
public record ColumnDeclaration(
        String where,
        ResolvableType type,
        @Nullable Column column,
        @Nullable AnnotatedElement annotations,
        @Nullable Convert convert,
        @Nullable EnumType enumerated,
        @Nullable TemporalType temporal,
        boolean automatic,
        boolean required) {
    private static final Pattern SIZED =
            Pattern.compile("^\\s*([a-z2 ]+?)\\s*\\(\\s*(\\d{1,9})\\s*(?:,\\s*(\\d{1,9}))?");
    private static final Pattern COMPUTED = Pattern.compile("\\b(check|as|references|on update)\\b");
    private static final Pattern QUOTED = Pattern.compile("'[^']*'");
    private static final Set<String> LONG_TYPE_CODES =
            Set.of("-1", "-4", "-16", "2004", "2005", "2011", "3001", "4001", "4002", "4003");

    /** Returns the column of a map's keys as any other column. */
    public static Column asColumn(MapKeyColumn key) {
        return AnnotationUtils.synthesizeAnnotation(AnnotationUtils.getAnnotationAttributes(key), Column.class, null);
    }

    public boolean isUnique() {
        return (column != null && column.unique()) || definition().contains("unique");
    }

    /** Tells whether the database would supply a value where an insert gives none. */
    public boolean hasDefault() {
        return definition().contains("default") || hibernate("ColumnDefault", "value") != null;
    }

    /** Returns what gives that value in a stored type, or null if there is none or it cannot be worked out. */
    public @Nullable Supplier<Object> defaultIn(ValueType stored) {
        String stated = hibernate("ColumnDefault", "value");
        return ColumnDefault.of(
                stated != null ? "default " + stated : column == null ? "" : column.columnDefinition(), stored);
    }

    boolean isJson() {
        return "3001".equals(hibernate("JdbcTypeCode", "value"));
    }

    /** Returns the limits, and if the schema would have been generated, also those that nothing states. */
    ColumnLimits limits(Class<?> stored, boolean generatedSchema) {
        String definition = definition();
        if (column != null
                && (column.check().length > 0 || COMPUTED.matcher(definition).find())) {
            throw new MappingException(
                    where + " has a check or a computation in SQL, which Larch cannot run. Use a Bean"
                            + " Validation constraint or a @PrePersist method.");
        }
        boolean nullable = !required && (column == null || column.nullable()) && !definition.contains("not null");
        Matcher sized = SIZED.matcher(definition);
        if (sized.find()) {
            int size = Integer.parseInt(sized.group(2));
            int scale = sized.group(3) == null ? 0 : Integer.parseInt(sized.group(3));
            return sized.group(1).matches("numeric|decimal|number|dec")
                    ? new ColumnLimits(nullable, 0, size, scale)
                    : new ColumnLimits(nullable, sized.group(1).matches(".*(char|binary).*") ? size : 0, 0, -1);
        } else if (!definition.isEmpty() || isLarge()) {
            return new ColumnLimits(nullable, 0, 0, -1);
        }
        int length =
                column != null && column.length() != 255 ? column.length() : generatedSchema ? validatedLength() : 0;
        int precision = column == null ? 0 : column.precision();
        int scale = column == null ? 0 : column.scale();
        Map<String, @Nullable Object> digits = constraint("jakarta.validation.constraints.Digits");
        if (generatedSchema && digits != null) {
            scale = number(digits, "fraction");
            precision = number(digits, "integer") + scale;
        } else if (precision == 0 && generatedSchema) {
            precision = 38;
            scale = stored == BigDecimal.class ? 2 : 0;
        } else if (precision == 0 && scale == 0) {
            scale = -1;
        }
        return new ColumnLimits(nullable, length, precision, scale, column == null ? -1 : column.secondPrecision());
    }

    private int validatedLength() {
        for (String name :
                List.of("jakarta.validation.constraints.Size", "org.hibernate.validator.constraints.Length")) {
            Map<String, @Nullable Object> size = constraint(name);
            if (size != null && number(size, "max") < Integer.MAX_VALUE && type.toClass() == String.class) {
                return number(size, "max");
            }
        }
        return 255;
    }

    private boolean isLarge() {
        String code = hibernate("JdbcTypeCode", "value");
        return (annotations != null && annotations.isAnnotationPresent(Lob.class))
                || (code != null && LONG_TYPE_CODES.contains(code));
    }

    private String definition() {
        return column == null
                ? ""
                : QUOTED.matcher(column.columnDefinition())
                        .replaceAll("''")
                        .strip()
                        .toLowerCase(Locale.ROOT);
    }

    private @Nullable String hibernate(String annotation, String attribute) {
        return annotations == null ? null : VendorAnnotations.hibernate(annotations, annotation, attribute);
    }

    private @Nullable Map<String, @Nullable Object> constraint(String name) {
        return annotations == null ? null : VendorAnnotations.constraint(annotations, name);
    }

    private static int number(Map<String, @Nullable Object> attributes, String name) {
        return (Integer) Objects.requireNonNull(attributes.get(name));
    }
}
