package dev.larchdb.engine.transfer.internal.csv;

import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.json.internal.BadValueException;
import dev.larchdb.engine.json.internal.RowJson;
import dev.larchdb.engine.json.internal.ScalarText;
import dev.larchdb.engine.json.internal.Spelling;
import java.text.Normalizer;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Names in any case and with any spaces or underscores, and scalars as people write them. Text stays as it is.
 *
 * <p>It learns from each value, so a file is read once by {@link #surveying()} before any value counts.
 */
final class LooseSpelling implements Spelling {
    private static final Set<String> TRUE = Set.of("true", "t", "yes", "y", "1");
    private static final Set<String> FALSE = Set.of("false", "f", "no", "n", "0");
    private static final Pattern NOT_IN_A_NAME = Pattern.compile("[^\\p{L}\\p{N}]");

    private final Numerals numerals;
    private final Times times;
    private final Binaries binaries;
    private final boolean forgiving;

    /** Returns a spelling for names, before the kind of the file is known. */
    LooseSpelling(Conventions conventions) {
        this(conventions, true);
    }

    LooseSpelling(Conventions conventions, boolean pointIsUsual) {
        this(
                new Numerals(conventions.decimal(), pointIsUsual),
                new Times(conventions),
                new Binaries(conventions.bytes()),
                false);
    }

    private LooseSpelling(Numerals numerals, Times times, Binaries binaries, boolean forgiving) {
        this.numerals = numerals;
        this.times = times;
        this.binaries = binaries;
        this.forgiving = forgiving;
    }

    /** Returns a spelling that teaches this one, and passes over what it cannot read yet. */
    Spelling surveying() {
        return new LooseSpelling(numerals, times, binaries, true);
    }

    long base64ThatMayBeHex() {
        return binaries.base64ThatMayBeHex();
    }

    OptionalInt yearsFrom() {
        return times.yearsFrom();
    }

    @Override
    public Object parse(Scalar type, String given) {
        String text = given.replace('\u00A0', ' ')
                .replace('\u202F', ' ')
                .replace('\u2009', ' ')
                .strip();
        try {
            return switch (type) {
                case STRING, ANY -> given;
                case BOOLEAN -> flag(text);
                case BYTE, SHORT, INT, LONG, BIG_INTEGER, FLOAT, DOUBLE, DECIMAL -> numerals.parse(type, text);
                case INSTANT, DATE, TIME, DATE_TIME, OFFSET_TIME, OFFSET_DATE_TIME, ZONED_DATE_TIME ->
                    times.parse(type, text);
                case BYTES -> binaries.parse(given);
                case UUID, DURATION -> ScalarText.parse(type, text);
            };
        } catch (BadValueException e) {
            if (forgiving) {
                return given;
            }
            throw e;
        }
    }

    @Override
    public @Nullable String match(String given, Collection<String> names) {
        if (names.contains(given)) {
            return given;
        }
        String folded = fold(given);
        List<String> found =
                names.stream().filter(name -> fold(name).equals(folded)).toList();
        return found.size() == 1 && !folded.isEmpty() ? found.get(0) : null;
    }

    /** Also takes the names that SQL tables have: TrackId for a track's id, and album_id for its link to an album. */
    @Override
    public @Nullable String attribute(StoredType type, String given) {
        String name = match(given, RowJson.names(type));
        String folded = fold(given);
        if (name != null || folded.equals(fold(type.name() + type.idName()))) {
            return name != null ? name : type.idName();
        }
        return match(
                folded.replaceFirst("ids?$", ""),
                type.links().stream().map(link -> link.attribute().name()).toList());
    }

    @Override
    public boolean takesLiteralsAsText() {
        return true;
    }

    private static boolean flag(String text) {
        String word = text.toLowerCase(Locale.ROOT);
        if (!TRUE.contains(word) && !FALSE.contains(word)) {
            throw BadValueException.expected("true or false", text);
        }
        return TRUE.contains(word);
    }

    private static String fold(String name) {
        return NOT_IN_A_NAME
                .matcher(Normalizer.normalize(name, Normalizer.Form.NFC))
                .replaceAll("")
                .toLowerCase(Locale.ROOT);
    }
}
