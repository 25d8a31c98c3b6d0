package dev.larchdb.engine.eav.internal.column;

import dev.larchdb.engine.eav.internal.value.Codec;
import dev.larchdb.engine.internal.space.Leaves;
import dev.larchdb.engine.item.internal.KeyReader;
import org.jspecify.annotations.Nullable;

/** The keys of a link in one leaf: a row for each, with the id that it starts from and the id that it leads to. */
final class LinkBlock extends LeafBlock {
    final IdValues others;

    private LinkBlock(IdValues ids, IdValues others, Leaves.Stretch keys) {
        super(ids, keys);
        this.others = others;
    }

    @Override
    public int weight() {
        return 32 + ids.weight() + others.weight();
    }

    /** Decodes keys that are a prefix of some length and two ids. */
    record Pairs(int start, Codec near, Codec far) implements Leaves.Decoder<LinkBlock> {
        @Override
        public @Nullable LinkBlock reuse(Leaves.Decoded kept) {
            return kept instanceof LinkBlock block && block.ids.suits(near) && block.others.suits(far) ? block : null;
        }

        @Override
        public LinkBlock decode(Leaves.Stretch keys, Leaves.@Nullable Decoded kept) {
            EncodedValues.Builder ids = new EncodedValues.Builder(near);
            EncodedValues.Builder others = new EncodedValues.Builder(far);
            KeyReader in = new KeyReader(new byte[0]);
            for (int row = 0; row < keys.size(); row++) {
                byte[] key = keys.key(row);
                near.read(in.reset(key, start, keys.length()));
                ids.set(row, key, start, in.position());
                others.set(row, key, in.position(), keys.length());
            }
            return new LinkBlock(ids.ids(), others.ids(), keys);
        }
    }
}
