package dev.larchdb.engine.transfer.internal;

import java.util.Collections;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Function;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/** The records of one owner after another. {@link Stream#flatMap} would gather all of an owner's in memory. */
final class Flattening<T> implements Iterator<ObjectNode> {
    private final Iterator<T> owners;
    private final Function<T, Stream<ObjectNode>> records;
    private Iterator<ObjectNode> current = Collections.emptyIterator();

    Flattening(Stream<T> owners, Function<T, Stream<ObjectNode>> records) {
        this.owners = owners.iterator();
        this.records = records;
    }

    @Override
    public boolean hasNext() {
        while (!current.hasNext() && owners.hasNext()) {
            current = records.apply(owners.next()).iterator();
        }
        return current.hasNext();
    }

    @Override
    public ObjectNode next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        return current.next();
    }
}
