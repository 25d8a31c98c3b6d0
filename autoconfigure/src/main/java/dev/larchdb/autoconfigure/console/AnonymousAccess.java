package dev.larchdb.autoconfigure.console;

import dev.larchdb.autoconfigure.console.internal.call.Refusal;
import jakarta.servlet.http.HttpServletRequest;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher;
import org.springframework.util.ClassUtils;

/**
 * Decides about a remote request from nobody who has signed in.
 *
 * <p>Spring Boot puts Spring MVC's servlet path before each security pattern that is given as a string. The console is
 * another servlet, so a rule for it then matches nothing, and such a request more likely slipped through than was let in.
 */
final class AnonymousAccess {

    private static final Log LOG = LogFactory.getLog("dev.larchdb.console");
    private static final String FILTER_CHAIN = "org.springframework.security.web.FilterChainProxy";

    private final boolean allowed;
    private final String pattern;
    private final @Nullable Security security;
    private final AtomicBoolean logged = new AtomicBoolean();

    AnonymousAccess(LarchConsoleProperties properties, ApplicationContext context) {
        this.allowed = properties.isAllowAnonymous();
        this.pattern = properties.getPath() + "/**";
        boolean secured = ClassUtils.isPresent(FILTER_CHAIN, getClass().getClassLoader())
                && context.containsBean("springSecurityFilterChain");
        this.security = secured ? new Security(context) : null;
    }

    void check(HttpServletRequest remote) {
        if (allowed || remote.getUserPrincipal() != null || (security != null && security.hasUser())) {
            return;
        }
        if (security != null && security.stringPatternMisses(pattern, remote)) {
            String problem = "The console refuses remote requests from nobody who has signed in. Under a servlet path,"
                    + " the security rule requestMatchers(\"" + pattern + "\") does not match the console, and lets"
                    + " every user in. Write requestMatchers(PathPatternRequestMatcher.pathPattern(\"" + pattern
                    + "\")). If something else guards the console, set larch.console.allow-anonymous=true.";
            warnOnce(problem);
            throw new Refusal(403, "anonymous", problem);
        }
        warnOnce("The console has answered a remote request from nobody who has signed in, so whoever reaches it can"
                + " read all data. Guard " + pattern + " with Spring Security. If something else guards it, set"
                + " larch.console.allow-anonymous=true.");
    }

    private void warnOnce(String message) {
        if (!logged.getAndSet(true)) {
            LOG.warn(message);
        }
    }

    /** What is asked of Spring Security, in a class of its own so that it is loaded only where that is present. */
    private record Security(ApplicationContext context) {

        /** The request itself names no user where the application has turned off Spring Security's servlet API. */
        boolean hasUser() {
            SecurityContextHolderStrategy holder = context.getBeanProvider(SecurityContextHolderStrategy.class)
                    .getIfUnique(SecurityContextHolder::getContextHolderStrategy);
            return new AuthenticationTrustResolverImpl()
                    .isAuthenticated(holder.getContext().getAuthentication());
        }

        boolean stringPatternMisses(String pattern, HttpServletRequest request) {
            String servletPath = context.getEnvironment().getProperty("spring.mvc.servlet.path", "/");
            return !servletPath.matches("/?")
                    || !context.getBeanProvider(PathPatternRequestMatcher.Builder.class)
                            .getIfUnique(PathPatternRequestMatcher::withDefaults)
                            .matcher(pattern)
                            .matches(request);
        }
    }
}
