package dev.larchdb.autoconfigure.console.internal.edit;

import dev.larchdb.autoconfigure.console.internal.call.Etags;
import dev.larchdb.autoconfigure.console.internal.call.Rows;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.LinkEnd;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.Pending;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.json.internal.Json;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * What a write does besides what its operations name: the entities that it deletes, and the links that it takes from
 * entities that stay. They are read from the keys that really changed, so no rule of the engine is repeated here.
 */
public final class Consequences {

    private static final int NAMED = 5;

    private final Set<ByteBuffer> intended = new HashSet<>();

    void intendDelete(StoredType type, Object id) {
        intended.add(ByteBuffer.wrap(type.root().extentKey(type.encodeId(id))));
    }

    void intendUnlink(StoredLink link, Object owner, Object target) {
        intended.add(ByteBuffer.wrap(
                link.inverseKey(link.owner().encodeId(owner), link.target().encodeId(target))));
    }

    /** Returns the {@code effects}, and the {@code confirmation} that stands for just these. It is empty if there are none. */
    ObjectNode of(Pending pending) {
        Findings findings = new Findings(pending);
        List<StoredType> types = Catalog.of(pending.before()).entities();
        types.stream().filter(type -> type.parent() == null).forEach(findings::addDeleted);
        types.forEach(type -> type.ownLinks().forEach(findings::addLost));
        return findings.show();
    }

    private final class Findings {
        private final Pending pending;
        private final Rows before;
        private final Rows after;
        private final Map<List<String>, ObjectNode> groups = new LinkedHashMap<>();
        private final MessageDigest digest = Etags.newDigest();

        Findings(Pending pending) {
            this.pending = pending;
            this.before = new Rows(pending.before(), true);
            this.after = new Rows(pending.after(), true);
        }

        ObjectNode show() {
            return Json.object()
                    .put("confirmation", groups.isEmpty() ? "" : Etags.text(digest))
                    .set("effects", Json.array().addAll(groups.values()));
        }

        void addDeleted(StoredType root) {
            byte[] prefix = root.extentPrefix();
            removedUnder(prefix).filter(this::isUnintended).forEach(key -> {
                Object id = root.idCodec().decode(Arrays.copyOfRange(key, prefix.length, key.length));
                add("deleted", root, null, key, () -> Json.object().set("entity", before.reference(root, id)));
            });
        }

        void addLost(StoredLink link) {
            byte[] prefix = link.inversePrefix();
            removedUnder(prefix).forEach(key -> {
                KeyReader ids = new KeyReader(key, prefix.length, key.length);
                Object target = link.target().idCodec().decode(link.target().readId(ids, key));
                Object owner = link.owner().idCodec().decode(ids.rest());
                if (after.reader().exists(link.owner(), owner)) {
                    addLost(link, owner, target, key);
                }
            });
        }

        private void addLost(StoredLink link, Object owner, Object target, byte[] key) {
            LinkEnd forward = new LinkEnd(link, false);
            if (!isUnintended(key)) {
                int places = link.ordered()
                        ? before.reader().places(link, owner, target).size()
                        : 1;
                if (places > 1) {
                    add(
                            "unlinked",
                            link.owner(),
                            link,
                            key,
                            () -> parted(forward.opposite(), target, owner).put("times", places));
                }
            } else if (!addMoved(forward, owner, target, key) && !addMoved(forward.opposite(), target, owner, key)) {
                add("unlinked", link.owner(), link, key, () -> parted(forward.opposite(), target, owner));
            }
        }

        /** An entity has moved if it can have only one partner, and now has another. */
        private boolean addMoved(LinkEnd end, Object id, Object former, byte[] key) {
            List<Object> now =
                    end.many() ? List.of() : after.reader().others(end, id).toList();
            if (!now.isEmpty()) {
                add(
                        "moved",
                        end.link().owner(),
                        end.link(),
                        key,
                        () -> parted(end, id, former).set("to", after.reference(end.far(), now.get(0))));
            }
            return !now.isEmpty();
        }

        private ObjectNode parted(LinkEnd end, Object id, Object former) {
            return Json.object()
                    .set("entity", before.reference(end.near(), id))
                    .set("from", before.reference(end.far(), former));
        }

        private void add(
                String kind, StoredType type, @Nullable StoredLink link, byte[] key, Supplier<JsonNode> example) {
            String name = link == null ? null : link.attribute().name();
            ObjectNode group = groups.computeIfAbsent(
                    Arrays.asList(kind, type.name(), name),
                    unused -> Json.object()
                            .put("kind", kind)
                            .put("type", type.name())
                            .put("link", name));
            long count = group.path("count").asLong(0) + 1;
            group.put("count", count);
            if (count <= NAMED) {
                group.withArrayProperty("first").add(example.get());
            }
            digest.update(key);
        }

        private boolean isUnintended(byte[] key) {
            return !intended.contains(ByteBuffer.wrap(key));
        }

        private Stream<byte[]> removedUnder(byte[] prefix) {
            return pending.changes()
                    .keyChanges(prefix, Ranges.end(prefix))
                    .filter(change -> !change.added())
                    .map(KeyChanges.KeyChange::key);
        }
    }
}
