package dev.larchdb.autoconfigure.console;

import dev.larchdb.autoconfigure.console.internal.call.Refusal;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Decides whose requests are answered. It looks no name up, since whoever owns a name decides where it leads. */
final class Admission {

    private static final Pattern LOOPBACK = Pattern.compile("(::ffff:)?127(\\.\\d{1,3}){3}|(::|(0:){7})1(%\\w+)?");
    private static final Pattern PROXY_HEADER = Pattern.compile(
            "forwarded|via|x-(original-)?forwarded.*|x-real-ip|.*-(client|connecting)-ip|x-envoy-external-address",
            Pattern.CASE_INSENSITIVE);

    /** Tomcat's valve removes the headers that it has used, and sets this whenever it may have. */
    private static final String PASSED_PROXY_VALVE = "org.apache.tomcat.request.forwarded";

    private final boolean allowRemote;
    private final List<String> hosts;
    private final AnonymousAccess anonymous;

    Admission(LarchConsoleProperties properties, AnonymousAccess anonymous) {
        this.anonymous = anonymous;
        this.allowRemote = properties.isAllowRemote();
        this.hosts =
                properties.getAllowedHosts().stream().map(Admission::nameIn).toList();
    }

    /** Refuses other machines, and names that another site's page could have pointed at this one. */
    void checkClient(HttpServletRequest request) {
        HttpServletRequest received = asReceived(request);
        boolean remote = !isLoopback(received.getRemoteAddr()) || hasProxyHeader(received);
        boolean mayBeForwarded = received.getAttribute(PASSED_PROXY_VALVE) != null;
        if (!allowRemote) {
            if (remote) {
                throw new Refusal(
                        403,
                        "not-local",
                        "The console answers only direct requests from this machine."
                                + " To change that, protect it with Spring Security and set larch.console.allow-remote.");
            }
            if (mayBeForwarded) {
                throw new Refusal(
                        403,
                        "not-local",
                        "With native forward headers, a direct request cannot be told from a forwarded one."
                                + " Set server.forward-headers-strategy=framework, or protect the console with Spring Security and set larch.console.allow-remote.");
            }
        }
        String host = nameIn(host(request));
        if (!host.equals("localhost") && !isLoopback(host) && !hosts.contains(host) && !hosts.contains("*")) {
            throw new Refusal(
                    403,
                    "unknown-host",
                    "The console does not answer under this host name. Use localhost, or add the name to larch.console.allowed-hosts.");
        }
        if (remote || mayBeForwarded) {
            anonymous.check(request);
        }
    }

    /** Refuses what a browser sends on behalf of another site, reads too, whatever the application's CORS filter allows. */
    void checkSite(HttpServletRequest request) {
        String site = request.getHeader("Sec-Fetch-Site");
        String origin = request.getHeader("Origin");
        // Browsers send the first only to HTTPS and to the loopback. A client that sends neither is no browser.
        boolean own = site != null
                ? site.equals("same-origin") || site.equals("none")
                : origin == null || isOwn(origin, request);
        if (!own) {
            throw new Refusal(403, "cross-site", "The console's API does not answer the pages of other sites.");
        }
    }

    private static boolean isOwn(String origin, HttpServletRequest request) {
        String authority = origin.replaceFirst("^https?://", "");
        return authority.equalsIgnoreCase(host(request))
                || authority.equalsIgnoreCase(request.getServerName() + ":" + request.getServerPort());
    }

    /** Filters such as Spring's ForwardedHeaderFilter hide the headers, and report the address that those claim. */
    private static HttpServletRequest asReceived(HttpServletRequest request) {
        ServletRequest inner = request;
        while (inner instanceof ServletRequestWrapper wrapper) {
            inner = wrapper.getRequest();
        }
        return (HttpServletRequest) inner;
    }

    private static boolean hasProxyHeader(HttpServletRequest request) {
        return Collections.list(request.getHeaderNames()).stream().anyMatch(PROXY_HEADER.asMatchPredicate());
    }

    private static String host(HttpServletRequest request) {
        String header = request.getHeader("Host");
        return header == null ? request.getServerName() : header;
    }

    private static String nameIn(String host) {
        return host.strip().toLowerCase(Locale.ROOT).replaceFirst("^(\\[.*]|[^:]*):\\d+$", "$1");
    }

    private static boolean isLoopback(@Nullable String address) {
        return address != null
                && LOOPBACK.matcher(address.replaceFirst("^\\[(.*)]$", "$1")).matches();
    }
}
