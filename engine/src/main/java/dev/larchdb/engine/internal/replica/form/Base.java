package dev.larchdb.engine.internal.replica.form;

import dev.larchdb.engine.internal.bytes.BytesIn;
import dev.larchdb.engine.internal.bytes.BytesOut;
import dev.larchdb.engine.internal.storage.PageSet;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongPredicate;

/**
 * The object that a restore starts from: a checkpoint, and where its pages and those of later commits by reference lie.
 *
 * @param checkpoint sealed, if the database is encrypted, but without the wrapped key, which only the index holds
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record Base(byte[] checkpoint, List<Share> shares) {
    /**
     * The pages that a base takes from one pack.
     *
     * @param packed how many the pack holds in all
     */
    public record Share(String pack, long bytes, long packed, PageSet ids) {
        public Share only(LongPredicate wanted) {
            PageSet left = new PageSet();
            ids.ascending().filter(wanted).forEach(left::add);
            return new Share(pack, bytes, packed, left);
        }

        public long firstId() {
            return ids.ascending().findFirst().orElse(0);
        }

        public long lastId() {
            return ids.ascending().max().orElse(0);
        }

        private static Share read(BytesIn in) {
            Share share = new Share(ObjectNames.read(in), in.number(), in.number(), new PageSet());
            long id = 0;
            for (int count = in.count(); count > 0; count--) {
                id = in.numberAfter(id);
                share.ids.add(id);
            }
            return share;
        }

        private void writeTo(BytesOut out) {
            ObjectNames.write(out, pack);
            long[] all = ids.ascending().toArray();
            out.number(bytes).number(packed).number(all.length);
            for (int i = 0; i < all.length; i++) {
                out.number(all[i] - (i == 0 ? 0 : all[i - 1]));
            }
        }
    }

    public static Base decode(String name, byte[] object) {
        BytesIn in = ObjectKind.BASE.open(name, object);
        byte[] checkpoint = in.counted();
        List<Share> shares = new ArrayList<>();
        while (in.remaining() > 0) {
            shares.add(Share.read(in));
        }
        return new Base(checkpoint, List.copyOf(shares));
    }

    public byte[] encode(String name) {
        BytesOut out = ObjectKind.BASE.begin(checkpoint.length).counted(checkpoint);
        shares.forEach(share -> share.writeTo(out));
        return ObjectKind.finish(name, out);
    }
}
