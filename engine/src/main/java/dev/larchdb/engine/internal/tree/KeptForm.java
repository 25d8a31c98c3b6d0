package dev.larchdb.engine.internal.tree;

import dev.larchdb.engine.internal.space.Leaves;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Holds what has been decoded from the keys under one prefix in a leaf. It has a place of its own in the cache, so it can
 * stay when the leaf's bytes go, and it does not lead back to its page, which may have been replaced long since.
 */
final class KeptForm extends Resident {
    private static final int SHELL_BYTES = 40;

    final byte[] prefix;

    /** The class of the decoder. Each has a form of its own. */
    private final Class<?> kind;

    /** The same leaf's form for another prefix or kind. */
    final @Nullable KeptForm next;

    volatile Leaves.@Nullable Decoded form;

    KeptForm(byte[] prefix, Class<?> kind, @Nullable KeptForm next) {
        this.kind = kind;
        this.prefix = prefix;
        this.next = next;
    }

    static int weigh(Leaves.Decoded form) {
        return SHELL_BYTES + form.weight();
    }

    /** Returns the holder for a prefix and a kind among one and those that follow it. */
    static @Nullable KeptForm find(@Nullable KeptForm first, byte[] prefix, Class<?> kind) {
        KeptForm kept = first;
        while (kept != null && (kept.kind != kind || !Arrays.equals(kept.prefix, prefix))) {
            kept = kept.next;
        }
        return kept;
    }

    @Override
    boolean isInMemory() {
        return form != null;
    }

    @Override
    int release() {
        Leaves.Decoded held = form;
        form = null;
        return held == null ? 0 : weigh(held);
    }
}
