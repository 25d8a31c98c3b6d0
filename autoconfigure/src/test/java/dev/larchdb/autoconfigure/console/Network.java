package dev.larchdb.autoconfigure.console;

import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.springframework.web.util.ContentCachingResponseWrapper;

/** What lies between the browser and the console. It can make requests wait, and lose the next write or its answer. */
final class Network implements Filter {

    enum Loss {
        /** The write arrives, and its answer breaks off. */
        ANSWER,
        /** The write arrives, and a gateway gives up waiting for it. */
        TIMEOUT,
        REQUEST
    }

    private record Jam(String path, CountDownLatch cleared, AtomicInteger waiting) {}

    private final AtomicReference<Loss> next = new AtomicReference<>();
    private volatile Jam jam = new Jam("", new CountDownLatch(0), new AtomicInteger());

    void lose(Loss loss) {
        next.set(loss);
    }

    /** Makes the requests whose path has this in it wait for {@link #clear}. */
    void jam(String path) {
        jam = new Jam(path, new CountDownLatch(1), new AtomicInteger());
    }

    /** Counts the requests that ran into the jam and are not answered yet. */
    int waiting() {
        return jam.waiting().get();
    }

    void clear() {
        jam.cleared().countDown();
    }

    @Override
    public void doFilter(ServletRequest servletRequest, ServletResponse servletResponse, FilterChain chain)
            throws IOException, ServletException {
        HttpServletRequest request = (HttpServletRequest) servletRequest;
        HttpServletResponse response = (HttpServletResponse) servletResponse;
        Jam now = jam;
        if (!request.getRequestURI().contains(now.path())) {
            pass(request, response, chain);
            return;
        }
        now.waiting().incrementAndGet();
        try {
            now.cleared().await();
            pass(request, response, chain);
        } catch (InterruptedException e) {
            throw new ServletException(e);
        } finally {
            now.waiting().decrementAndGet();
        }
    }

    private void pass(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        Loss loss = request.getHeader("Idempotency-Key") == null ? null : next.getAndSet(null);
        if (loss == null) {
            chain.doFilter(request, response);
            return;
        }
        if (loss != Loss.REQUEST) {
            chain.doFilter(request, new ContentCachingResponseWrapper(response));
        }
        if (loss == Loss.ANSWER) {
            response.setHeader("Connection", "close");
            response.setContentLength(100);
            response.getOutputStream().write('{');
        } else {
            response.reset();
            response.setStatus(504);
        }
    }
}
