package dev.larchdb.autoconfigure.console.internal.edit;

import dev.larchdb.autoconfigure.console.internal.call.Call;
import dev.larchdb.autoconfigure.console.internal.call.Etags;
import dev.larchdb.autoconfigure.console.internal.call.Refusal;
import dev.larchdb.autoconfigure.console.internal.call.Reply;
import dev.larchdb.engine.Commit;
import dev.larchdb.engine.History;
import dev.larchdb.engine.json.internal.Json;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Applies a write once, however often it is sent under one {@code Idempotency-Key}. A repeat waits for the first attempt, and
 * gets its answer.
 *
 * <p>Answers are kept in memory, so another instance or a restarted one does not know the key. There the log decides, if the
 * repeat says after which commit it was first sent.
 */
public final class Repeats {

    private static final int MAX_KEYS = 1_000;
    private static final long MAX_BYTES = 8 << 20;
    private static final int MAX_COMMITS_SEARCHED = 100_000;
    private static final String KEY = "Idempotency-Key";
    private static final String SENT_AFTER = "Larch-First-Sent-After";

    private record Sender(@Nullable String user, String key) {}

    private record Attempt(String request, CompletableFuture<Reply> answer) {
        long bytes() {
            return answer.isDone() ? answer.join().length() : 0;
        }
    }

    private final Map<Sender, Attempt> attempts = new LinkedHashMap<>();

    public Reply once(Call call, Supplier<Reply> write) {
        String key = call.request().getHeader(KEY);
        if (key == null) {
            return write.get();
        }
        Sender sender = new Sender(call.request().getRemoteUser(), key);
        Attempt mine = new Attempt(fingerprint(call), new CompletableFuture<>());
        Attempt first = register(sender, mine);
        if (first == null) {
            answer(sender, mine, write);
        } else if (!first.request().equals(mine.request())) {
            throw new Refusal(
                    422,
                    "key-reused",
                    "This " + KEY + " came with another request before. Give each a key of its own.");
        }
        return Objects.requireNonNullElse(first, mine).answer().join();
    }

    /** Refuses a repeat that no kept answer serves, unless the log shows that its first attempt made no commit. */
    static void requireNotInLog(Call call, String note) {
        String header = call.request().getHeader(SENT_AFTER);
        if (header == null) {
            return;
        }
        History history = call.database().history();
        long after = Call.number(SENT_AFTER, header, 0, Call.MAX_OFFSET);
        long latest = history.latest();
        if (latest <= after) {
            return;
        }
        if (after < history.oldest() || latest - after > MAX_COMMITS_SEARCHED) {
            throw uncertain("It may be among the commits after " + after + ".");
        }
        String user = call.request().getRemoteUser();
        Optional<Commit> alike = history.commits(after + 1, latest)
                .filter(commit -> note.equals(commit.note().orElse(null))
                        && (user == null || user.equals(commit.user().orElse(null))))
                .findFirst();
        if (alike.isPresent()) {
            long number = alike.get().number();
            throw uncertain("It may be commit " + number + ".")
                    .with(Json.object().put("commit", number));
        }
    }

    private static Refusal uncertain(String lead) {
        return new Refusal(
                409,
                "uncertain",
                "This instance does not know what became of the first attempt, and has not repeated it. " + lead
                        + " Check that before you save again.");
    }

    private void answer(Sender sender, Attempt attempt, Supplier<Reply> write) {
        Reply reply = new Refusal(500, "failed", "The request failed. The application's log says why.").reply();
        try {
            reply = write.get();
        } catch (RuntimeException e) {
            reply = Refusal.of(e).reply();
        } finally {
            // A failure may pass, so its repeat is tried afresh.
            if (reply.status() >= 500) {
                forget(sender);
            }
            attempt.answer().complete(reply);
        }
    }

    private synchronized @Nullable Attempt register(Sender sender, Attempt attempt) {
        Attempt first = attempts.putIfAbsent(sender, attempt);
        long bytes = attempts.values().stream().mapToLong(Attempt::bytes).sum();
        for (Iterator<Attempt> oldest = attempts.values().iterator();
                oldest.hasNext() && (attempts.size() > MAX_KEYS || bytes > MAX_BYTES); ) {
            Attempt each = oldest.next();
            if (each.answer().isDone()) {
                bytes -= each.bytes();
                oldest.remove();
            }
        }
        return first;
    }

    private synchronized void forget(Sender sender) {
        attempts.remove(sender);
    }

    private static String fingerprint(Call call) {
        HttpServletRequest request = call.request();
        String body = request.getMethod().equals("DELETE") ? "" : Json.line(call.body());
        return Etags.digest(request.getMethod() + " " + request.getPathInfo() + " " + body);
    }
}
