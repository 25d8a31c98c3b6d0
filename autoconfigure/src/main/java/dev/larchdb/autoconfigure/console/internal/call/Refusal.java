package dev.larchdb.autoconfigure.console.internal.call;

import dev.larchdb.engine.error.BrokenLinkException;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.error.DuplicateValueException;
import dev.larchdb.engine.error.HistoryUnavailableException;
import dev.larchdb.engine.error.LarchException;
import dev.larchdb.engine.error.NoSuchEntityException;
import dev.larchdb.engine.error.SchemaException;
import dev.larchdb.engine.error.StaleVersionException;
import dev.larchdb.engine.error.TransactionTooLargeException;
import dev.larchdb.engine.jpql.internal.syntax.StatementException;
import dev.larchdb.engine.json.internal.BadValueException;
import dev.larchdb.engine.json.internal.Json;
import java.util.List;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** Why a request was not carried out. It is sent as a problem document, with a code that programs can tell it by. */
public final class Refusal extends RuntimeException {

    private static final int MAX_DETAIL = 2_000;
    private static final List<Kind> KINDS = List.of(
            new Kind(IllegalArgumentException.class, 400, "invalid"),
            new Kind(SchemaException.class, 400, "invalid"),
            new Kind(NoSuchEntityException.class, 404, "not-found"),
            new Kind(DuplicateValueException.class, 409, "duplicate"),
            new Kind(BrokenLinkException.class, 409, "broken-link"),
            new Kind(ConflictException.class, 409, "conflict"),
            new Kind(HistoryUnavailableException.class, 410, "not-retained"),
            new Kind(StaleVersionException.class, 412, "stale"),
            new Kind(TransactionTooLargeException.class, 413, "too-large"),
            new Kind(DiskFullException.class, 507, "disk-full"));

    private record Kind(Class<? extends RuntimeException> type, int status, String code) {}

    private final int status;
    private final String code;
    private final ObjectNode extras = Json.object();
    private @Nullable String allowed;

    public Refusal(int status, String code, String detail) {
        super(detail, null, false, false);
        this.status = status;
        this.code = code;
    }

    public static Refusal of(RuntimeException failure) {
        if (failure instanceof Refusal refusal) {
            return refusal;
        } else if (failure instanceof StatementException mistake && mistake.line() > 0) {
            Refusal refusal = invalid(mistake.problem());
            refusal.extras.put("line", mistake.line()).put("column", mistake.column());
            return refusal;
        }
        String detail = String.valueOf(failure.getMessage());
        for (Kind kind : KINDS) {
            if (kind.type().isInstance(failure)) {
                return new Refusal(kind.status(), kind.code(), detail).with(culprit(failure));
            }
        }
        LogFactory.getLog("dev.larchdb.console").error("A request to the console failed", failure);
        return new Refusal(
                500,
                "failed",
                failure instanceof LarchException ? detail : "The request failed. The application's log says why.");
    }

    public static Refusal invalid(String detail) {
        return new Refusal(400, "invalid", detail);
    }

    public static Refusal notFound(String detail) {
        return new Refusal(404, "not-found", detail);
    }

    public static Refusal stale(String what) {
        return new Refusal(412, "stale", what + " has changed since it was read. Read it again, and repeat the edit.");
    }

    public static Refusal wrongMethod(String allowed) {
        Refusal refusal = new Refusal(405, "wrong-method", "This address takes " + allowed + ".");
        refusal.allowed = allowed;
        return refusal;
    }

    /** Adds fields to the problem document. */
    public Refusal with(ObjectNode fields) {
        extras.setAll(fields);
        return this;
    }

    public Refusal inOperation(int index) {
        extras.put("operation", index);
        return this;
    }

    /** Names the attribute that is at fault, so that a form can mark it. */
    private static ObjectNode culprit(RuntimeException failure) {
        String attribute = null;
        if (failure instanceof BadValueException bad) {
            attribute = bad.field();
        } else if (failure instanceof DuplicateValueException duplicate) {
            attribute = duplicate.attribute();
        } else if (failure instanceof BrokenLinkException broken) {
            attribute = broken.attribute();
        }
        return attribute == null ? Json.object() : Json.object().put("field", attribute);
    }

    public Reply reply() {
        String detail = String.valueOf(getMessage());
        ObjectNode problem = Json.object()
                .put("status", status)
                .put("code", code)
                .put("detail", detail.length() > MAX_DETAIL ? detail.substring(0, MAX_DETAIL) + "…" : detail);
        problem.setAll(extras);
        Reply reply = Reply.json("application/problem+json", problem).withStatus(status);
        return allowed == null ? reply : reply.withHeader("Allow", allowed);
    }
}
