package dev.larchdb.jpa.internal.write;

import dev.larchdb.data.mapping.internal.load.EntitySession;
import dev.larchdb.engine.eav.internal.write.IdSequences;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.jpa.internal.context.PersistenceContext;
import dev.larchdb.jpa.internal.model.EntityMapping;
import dev.larchdb.jpa.internal.model.EntityMappings;
import dev.larchdb.jpa.internal.slot.IdGenerator;
import dev.larchdb.jpa.internal.transaction.JpaTransaction;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.util.NumberUtils;

/** The numbers for the generated ids of one persistence unit. Entities that name one sequence all draw from that of the first. */
public final class IdNumbers {
    private final EntityMappings mappings;

    /** For each hierarchy whose sequence has been raised to where it starts: the one that it draws from. */
    private final Map<Integer, EntityMapping> sources = new ConcurrentHashMap<>();

    public IdNumbers(EntityMappings mappings) {
        this.mappings = mappings;
    }

    public long next(EntityMapping mapping, PersistenceContext context) {
        JpaTransaction transaction = context.transaction();
        if (transaction != null) {
            return next(mapping, context, transaction.writing());
        }
        // Counters lie outside all transactions, so one that is rolled back serves too.
        JpaTransaction brief = JpaTransaction.begin(mappings.sessions().access().database());
        try {
            return next(mapping, context, brief.writing());
        } finally {
            brief.rollback();
        }
    }

    /** Keeps a sequence above the generated part of an id, in this run and in later ones. */
    public static void markUsed(EntitySession session, EntityMapping mapping, Object entity) {
        Object value = Objects.requireNonNull(mapping.generator).site().path().get(entity);
        long number = value instanceof Number whole
                ? whole.longValue()
                : NumberUtils.parseNumber(String.valueOf(value), Long.class);
        IdSequences.raise(
                (KeyEditor) session.keys(), session.binding(mapping.model).required(), number);
    }

    private long next(EntityMapping mapping, PersistenceContext context, KeyEditor editor) {
        return context.read(editor, session -> {
            EntityMapping source = sources.computeIfAbsent(mapping.hierarchy, first -> start(mapping, session, editor));
            return editor.nextId(session.binding(source.model).required().sequence());
        });
    }

    private EntityMapping start(EntityMapping mapping, EntitySession session, KeyEditor editor) {
        IdGenerator generator = Objects.requireNonNull(mapping.generator);
        List<EntityMapping> sharing = mappings.roots().stream()
                .filter(root -> root.hierarchy == mapping.hierarchy
                        || (root.generator != null
                                && generator.sequence() != null
                                && generator.sequence().equals(root.generator.sequence())))
                .toList();
        long last = generator.first() - 1;
        for (EntityMapping each : sharing) {
            last = Math.max(
                    last,
                    IdSequences.last(
                            editor.unchecked(), session.binding(each.model).required()));
        }
        IdSequences.raise(editor, session.binding(sharing.get(0).model).required(), last);
        return sharing.get(0);
    }
}
