package dev.larchdb.autoconfigure.diagnostics;

import dev.larchdb.engine.error.SchemaException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.diagnostics.FailureAnalyzer;
import org.springframework.data.mapping.MappingException;

/** Explains entity classes that cannot be mapped, or that do not fit what is stored. */
final class MappingFailureAnalyzer implements FailureAnalyzer {

    private static final String MAPPING_PACKAGE = "dev.larchdb.data.";

    @Override
    public @Nullable FailureAnalysis analyze(Throwable failure) {
        FailureAnalysis innermost = null;
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof SchemaException) {
                innermost = new FailureAnalysis(
                        "The entity classes do not fit the schema of the Larch database. " + cause.getMessage(),
                        "Change the class back, or declare a Migration bean that renames, converts or drops what is"
                                + " stored. If the data is not needed, point larch.path at an empty directory.",
                        cause);
            } else if (cause instanceof MappingException && isFromLarch(cause)) {
                innermost = new FailureAnalysis(
                        "Larch cannot map an entity class. " + cause.getMessage(),
                        "Correct the class as described above. A property that should not be stored can be marked"
                                + " with Spring Data's @Transient.",
                        cause);
            }
        }
        return innermost;
    }

    /** Every Spring Data module throws this type, and another's failure is not Larch's to explain. */
    private static boolean isFromLarch(Throwable cause) {
        return Arrays.stream(cause.getStackTrace())
                .anyMatch(frame -> frame.getClassName().startsWith(MAPPING_PACKAGE));
    }
}
