package dev.larchdb.engine.internal.spill;

import org.jspecify.annotations.Nullable;

/** What the operators of one query draw on: its account in the budget, and its file. Both are opened when first needed. */
final class ScratchSpace implements AutoCloseable {
    private final QueryMemory memory;
    private final QueryMemory.Owner owner;
    private volatile QueryMemory.@Nullable Account account;
    private volatile @Nullable ScratchFile file;
    private volatile boolean closed;

    ScratchSpace(QueryMemory memory, QueryMemory.Owner owner) {
        this.memory = memory;
        this.owner = owner;
    }

    long allowance() {
        return memory.allowance();
    }

    /** Returns an empty share of the budget, for an operator that spills in a way of its own. */
    Reservation reservation() {
        return new Reservation(this, memory.allowance());
    }

    /** Returns how many bytes were written to the scratch file so far. */
    long spilledBytes() {
        ScratchFile opened = file;
        return opened == null ? 0 : opened.written();
    }

    @Override
    public void close() {
        closed = true;
        QueryMemory.Account granted = account;
        if (granted != null) {
            granted.close();
        }
        ScratchFile opened = file;
        if (opened != null) {
            opened.close();
        }
    }

    int blockSize() {
        return memory.blockSize();
    }

    QueryMemory.Account account() {
        QueryMemory.Account known = account;
        if (known == null) {
            known = memory.open(this, owner);
            account = known;
            requireOpen();
        }
        return known;
    }

    ScratchFile file() {
        ScratchFile opened = file;
        if (opened == null) {
            account();
            opened = newFile();
            file = opened;
            requireOpen();
        }
        return opened;
    }

    ScratchFile newFile() {
        return memory.newFile();
    }

    /** Frees what was acquired while another thread closed this. */
    private void requireOpen() {
        if (closed) {
            close();
            throw ScratchFile.ended();
        }
    }
}
