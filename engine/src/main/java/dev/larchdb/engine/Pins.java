package dev.larchdb.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The open pins. A thread usually finds a slot in a cache line of its own, so readers neither wait nor share a write.
 *
 * <p>A reader announces its pin first and settles on the head afterwards. So a compaction that does not see the pin
 * has seen a head that is no later than the reader's, and every page that the reader can reach is marked or new.
 */
final class Pins {
    private static final int STRIPES = 32;
    private static final int STRIDE = 32;
    private static final int PER_STRIPE = 4;

    private final Head head;
    private final AtomicReferenceArray<@Nullable Pin> slots = new AtomicReferenceArray<>((STRIPES + 1) * STRIDE);
    private final Set<Pin> overflow = ConcurrentHashMap.newKeySet();

    Pins(Head head) {
        this.head = head;
    }

    @SuppressWarnings("ReferenceEquality") // The very same pages must be pinned.
    Pin pinHead() {
        Pin pin = pin(head.get());
        for (Version latest = head.get(); latest != pin.version; latest = head.get()) {
            pin.version = latest;
        }
        return pin;
    }

    /** Pins a version that the caller keeps from being freed in some other way until this returns. */
    @SuppressWarnings("deprecation") // Thread.threadId() needs Java 19.
    Pin pin(Version version) {
        Pin pin = new Pin(this, version);
        int first = (((int) pin.opener.getId() & (STRIPES - 1)) + 1) * STRIDE;
        for (pin.slot = first; pin.slot < first + PER_STRIPE; pin.slot++) {
            if (slots.get(pin.slot) == null && slots.compareAndSet(pin.slot, null, pin)) {
                return pin;
            }
        }
        pin.slot = -1;
        overflow.add(pin);
        return pin;
    }

    void remove(Pin pin) {
        if (pin.slot < 0) {
            overflow.remove(pin);
        } else {
            slots.compareAndSet(pin.slot, pin, null);
        }
    }

    List<Pin> open() {
        List<Pin> open = new ArrayList<>(overflow);
        for (int first = STRIDE; first < slots.length(); first += STRIDE) {
            for (int slot = first; slot < first + PER_STRIPE; slot++) {
                Pin pin = slots.get(slot);
                if (pin != null) {
                    open.add(pin);
                }
            }
        }
        return open;
    }
}
