package dev.larchdb.data.mapping.internal.value;

import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.time.LocalDate;
import java.time.MonthDay;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Currency;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;
import org.springframework.util.NumberUtils;

/** Maps a type that the engine stores as it is, or one of the JDK's that has an exact form in such a type. */
public final class ScalarMapper implements ValueMapper {
    private record Form(Scalar scalar, Function<Object, Object> write, Function<Object, Object> read) {}

    private static final Map<Class<?>, Form> FORMS = new HashMap<>();

    static {
        for (Scalar scalar : Scalar.values()) {
            if (scalar != Scalar.ANY) {
                FORMS.put(scalar.javaType(), new Form(scalar, Function.identity(), Function.identity()));
            }
        }
        text(Character.class, ScalarMapper::character);
        text(URI.class, URI::create);
        text(Currency.class, Currency::getInstance);
        text(Period.class, Period::parse);
        text(MonthDay.class, MonthDay::parse);
        text(ZoneId.class, ZoneId::of);
        text(ZoneOffset.class, ZoneOffset::of);
        form(Locale.class, Scalar.STRING, ScalarMapper::localeText, ScalarMapper::locale);
        form(Year.class, Scalar.INT, Year::getValue, Year::of);
        form(YearMonth.class, Scalar.DATE, month -> month.atDay(1), (LocalDate day) -> YearMonth.from(day));
        form(URL.class, Scalar.STRING, ScalarMapper::urlText, ScalarMapper::url);
    }

    private final String where;
    private final Class<?> javaType;
    private final Class<?> storedClass;
    private final Form form;
    private final boolean direct;

    private ScalarMapper(String where, Class<?> javaType, Form form) {
        this.where = where;
        this.javaType = javaType;
        this.form = form;
        this.storedClass = form.scalar().javaType();
        this.direct = storedClass == javaType;
    }

    public static @Nullable ScalarMapper find(String where, Class<?> boxedType) {
        Form form = FORMS.get(boxedType);
        return form == null ? null : new ScalarMapper(where, boxedType, form);
    }

    @Override
    public ValueType storedType() {
        return form.scalar();
    }

    @Override
    public Class<?> javaType() {
        return javaType;
    }

    @Override
    public Object write(Object value, int depth) {
        try {
            return direct ? value : form.write().apply(value);
        } catch (IllegalArgumentException e) {
            throw new MappingException(
                    where + " holds " + value + ", which could not be read back: " + e.getMessage()
                            + ". Declare it as a String.",
                    e);
        }
    }

    @Override
    public Object read(Object stored) {
        if (direct && stored.getClass() == storedClass) {
            return stored;
        }
        try {
            return form.read().apply(storedClass.cast(widen(stored)));
        } catch (RuntimeException e) {
            throw unreadable(this, where, stored, e);
        }
    }

    /** Refuses what was stored for another type. */
    static MappingException unreadable(ValueMapper mapper, String where, Object stored, @Nullable Exception cause) {
        return new MappingException(
                where + " holds " + stored + ", which is not a "
                        + mapper.javaType().getSimpleName()
                        + ". Give the property its former type, or convert the data in a migration.",
                cause);
    }

    @Override
    public boolean readsUnchanged(ValueType stored) {
        return direct && stored == form.scalar();
    }

    @Override
    public boolean storesNumbersAsTheyAre() {
        return Number.class.isAssignableFrom(javaType);
    }

    private Object widen(Object stored) {
        return stored instanceof Number number && Number.class.isAssignableFrom(storedClass)
                ? NumberUtils.convertNumberToTargetClass(number, storedClass.asSubclass(Number.class))
                : stored;
    }

    private static <T> void text(Class<T> type, Function<String, T> parse) {
        form(type, Scalar.STRING, Object::toString, parse);
    }

    @SuppressWarnings("unchecked")
    private static <T, S> void form(Class<T> type, Scalar scalar, Function<T, S> write, Function<S, T> read) {
        FORMS.put(type, new Form(scalar, (Function<Object, Object>) write, (Function<Object, Object>) read));
    }

    private static Character character(String text) {
        if (text.length() != 1) {
            throw new IllegalArgumentException("Expected one character.");
        }
        return text.charAt(0);
    }

    private static String urlText(URL url) {
        return url(url.toExternalForm()).toExternalForm();
    }

    @SuppressWarnings("deprecation") // A URI, which is advised instead, refuses text that a URL may have.
    private static URL url(String text) {
        try {
            return new URL(text);
        } catch (MalformedURLException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    /** Gives the language tag, or the three parts of a locale that no tag stands for. */
    private static String localeText(Locale locale) {
        String tag = locale.toLanguageTag();
        return Locale.forLanguageTag(tag).equals(locale)
                ? tag
                : String.join("|", locale.getLanguage(), locale.getCountry(), locale.getVariant());
    }

    @SuppressWarnings("deprecation") // Locale.of needs Java 19.
    private static Locale locale(String text) {
        String[] parts = text.split("\\|", 3);
        return parts.length == 3 ? new Locale(parts[0], parts[1], parts[2]) : Locale.forLanguageTag(text);
    }
}
