package dev.larchdb.autoconfigure.console;

import dev.larchdb.autoconfigure.console.internal.call.Refusal;
import jakarta.servlet.GenericServlet;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;

/**
 * The one way into the console.
 *
 * <p>It is a servlet and no controller, so the application's filters, Spring Security among them, apply to it, while
 * its CORS mappings, JSON settings and exception handlers do not.
 */
final class ConsoleServlet extends GenericServlet {

    private static final String API = "/api/";
    private static final Map<String, String> HEADERS = Map.of(
            "Content-Security-Policy",
                    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
                            + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
                            + " require-trusted-types-for 'script'; trusted-types 'none'",
            "X-Content-Type-Options", "nosniff",
            "Referrer-Policy", "same-origin",
            "Cross-Origin-Resource-Policy", "same-origin",
            "Cache-Control", "no-store",
            "Larch-Console", "1");

    private final Admission admission;
    private final Api api;

    ConsoleServlet(Admission admission, Api api) {
        this.admission = admission;
        this.api = api;
    }

    @Override
    public void service(ServletRequest servletRequest, ServletResponse servletResponse) throws IOException {
        HttpServletRequest request = (HttpServletRequest) servletRequest;
        HttpServletResponse response = (HttpServletResponse) servletResponse;
        HEADERS.forEach(response::setHeader);
        String path = Objects.requireNonNullElse(request.getPathInfo(), "");
        try {
            admission.checkClient(request);
            if (path.startsWith(API)) {
                admission.checkSite(request);
                api.answer(path.substring(API.length()), request, response);
            } else {
                Assets.find(path, request).send(response);
            }
        } catch (RuntimeException e) {
            if (response.isCommitted()) {
                throw e;
            }
            response.resetBuffer();
            response.setHeader("Content-Disposition", null);
            Refusal.of(e).reply().send(response);
        }
    }
}
