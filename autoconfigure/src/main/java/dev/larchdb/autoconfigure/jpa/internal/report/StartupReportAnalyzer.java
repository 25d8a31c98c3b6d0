package dev.larchdb.autoconfigure.jpa.internal.report;

import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** Shows the report in place of a stack trace. */
final class StartupReportAnalyzer extends AbstractFailureAnalyzer<UnsupportedApplicationException> {
    @Override
    protected FailureAnalysis analyze(Throwable failure, UnsupportedApplicationException report) {
        return new FailureAnalysis(report.findings, report.action, report);
    }
}
