package dev.larchdb.sample.importing;

import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** Reports a bad file in a few lines, in place of a stack trace. */
class BadImportAnalyzer extends AbstractFailureAnalyzer<BadImportException> {
    @Override
    protected FailureAnalysis analyze(Throwable failure, BadImportException cause) {
        return new FailureAnalysis(
                cause.getMessage(),
                "The store is as it was. Correct the file, or start without --store.import.",
                cause);
    }
}
