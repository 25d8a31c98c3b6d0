package dev.larchdb.engine.internal.replica.form;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.larchdb.engine.internal.bytes.BytesIn;
import dev.larchdb.engine.internal.bytes.BytesOut;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A replica as its journal leaves it. The journal is a row of numbered slots, each written once and only if it is free.
 * An entry is a claim, a run of commits, or an index, which sums up all before it.
 *
 * <p>Whoever takes the replica over puts a claim into the next slot, which is the very slot that the writer before would
 * use next. Claims outlive the entries round them, so that writer finds its slot taken however late it comes.
 *
 * @param slot that of the last entry, or 0
 * @param indexSlot that of the last index, or 0
 * @param tailBytes the size of the entries after that
 */
public record Journal(long slot, long indexSlot, long tailBytes, Claims claims, ReplicaIndex index) {
    public static final Journal EMPTY = new Journal(0, 0, 0, new Claims("", 0, List.of()), ReplicaIndex.EMPTY);

    /**
     * Who has written the replica.
     *
     * @param owner the random name of the last
     * @param commit the highest that any had when it began
     * @param slots those of the claims that are kept
     */
    public record Claims(String owner, long commit, List<Long> slots) {
        private static final int KEPT = 1000;

        private Claims then(String next, long at, long slot) {
            Stream<Long> older = slots.stream().skip(Math.max(0, slots.size() + 1 - KEPT));
            return new Claims(
                    next,
                    Math.max(commit, at),
                    Stream.concat(older, Stream.of(slot)).toList());
        }
    }

    /** An entry without its commits' bodies, and what it makes of the journal before it. */
    public record Entry(boolean isIndex, UnaryOperator<Journal> effect) {
        public static Entry decode(String name, byte[] object) {
            ObjectKind kind = ObjectKind.of(name, object);
            BytesIn in = ObjectKind.bodyOf(object);
            long slot = ObjectNames.slotIn(name);
            Entry entry = switch (kind) {
                case CLAIM -> claim(slot, new String(in.counted(), US_ASCII), in.number());
                case COMMITS -> commits(slot, CommitRun.read(in), name, object.length);
                case INDEX -> index(slot, in);
                case PAGES, BASE -> throw new IllegalArgumentException("it is no entry of the journal");
            };
            in.requireEnd();
            return entry;
        }

        private static Entry claim(long slot, String owner, long commit) {
            return new Entry(
                    false,
                    it -> new Journal(slot, it.indexSlot, it.tailBytes, it.claims.then(owner, commit, slot), it.index));
        }

        private static Entry commits(long slot, CommitRun run, String name, int bytes) {
            Stretch stretch = run.in(name, bytes);
            Tip tip = run.tip();
            return new Entry(
                    false,
                    it -> new Journal(
                            slot,
                            it.indexSlot,
                            it.tailBytes + bytes,
                            it.claims,
                            it.index.with(stretch).reaching(tip)));
        }

        private static Entry index(long slot, BytesIn in) {
            Claims claims =
                    new Claims(new String(in.counted(), US_ASCII), in.number(), ReplicaIndex.list(in, BytesIn::number));
            Journal journal = new Journal(slot, slot, 0, claims, ReplicaIndex.read(in));
            return new Entry(true, unused -> journal);
        }
    }

    public Journal then(Entry entry) {
        return entry.effect.apply(this);
    }

    /** Returns the name of the next entry. */
    public String next() {
        return ObjectNames.ofEntry(slot + 1);
    }

    /** Returns the next entry as a claim by a database that has reached a commit. */
    public byte[] claimEntry(String owner, long commit) {
        BytesOut out = ObjectKind.CLAIM.begin(0);
        ObjectNames.write(out, owner);
        return ObjectKind.finish(next(), out.number(commit));
    }

    /** Returns the next entry as an index. */
    public byte[] indexEntry(ReplicaIndex changed) {
        BytesOut out = ObjectKind.INDEX.begin(1024);
        ObjectNames.write(out, claims.owner);
        out.number(claims.commit).number(claims.slots.size());
        claims.slots.forEach(out::number);
        changed.writeTo(out);
        return ObjectKind.finish(next(), out);
    }
}
