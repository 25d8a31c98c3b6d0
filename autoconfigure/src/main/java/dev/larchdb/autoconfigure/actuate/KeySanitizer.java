package dev.larchdb.autoconfigure.actuate;

import dev.larchdb.autoconfigure.LarchProperties;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.endpoint.SanitizableData;
import org.springframework.boot.actuate.endpoint.SanitizingFunction;

/**
 * Hides the encryption keys from {@code env} and {@code configprops}, even where those show values. A key may also lie
 * in a variable of another name, in the command line or in JSON, so any value that contains one is hidden too.
 */
final class KeySanitizer implements SanitizingFunction {
    private static final Pattern NAME = Pattern.compile("larch[._]encryption[._](previous[-_]?)?key");

    private final ObjectProvider<LarchProperties> properties;

    KeySanitizer(ObjectProvider<LarchProperties> properties) {
        this.properties = properties;
    }

    @Override
    public SanitizableData apply(SanitizableData data) {
        Object value = data.getValue();
        boolean secret = value != null
                && (NAME.matcher(data.getKey().toLowerCase(Locale.ROOT)).matches()
                        || keys().anyMatch(value.toString()::contains));
        return secret ? data.withSanitizedValue() : data;
    }

    /** Returns the keys without their padding, which an escaped form may spell otherwise. */
    private Stream<String> keys() {
        return properties.stream()
                .map(LarchProperties::getEncryption)
                .flatMap(encryption -> Stream.of(encryption.getKey(), encryption.getPreviousKey()))
                .filter(Objects::nonNull)
                .map(key -> key.strip().replace("=", ""))
                .filter(key -> !key.isEmpty());
    }
}
