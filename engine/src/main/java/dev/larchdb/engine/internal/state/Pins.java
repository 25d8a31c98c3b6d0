package dev.larchdb.engine.internal.state;

import java.lang.System.Logger.Level;
import java.time.Duration;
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
public final class Pins {
    private static final int STRIPES = 32;
    private static final int STRIDE = 32;
    private static final int PER_STRIPE = 4;

    private final Head head;
    private final AtomicReferenceArray<@Nullable Pin> slots = new AtomicReferenceArray<>((STRIPES + 1) * STRIDE);
    private final Set<Pin> overflow = ConcurrentHashMap.newKeySet();

    public Pins(Head head) {
        this.head = head;
    }

    @SuppressWarnings("ReferenceEquality") // The very same pages must be pinned.
    public Pin pinHead() {
        Pin pin = pin(head.get());
        for (DatabaseState latest = head.get(); latest != pin.state; latest = head.get()) {
            pin.state = latest;
        }
        return pin;
    }

    /** Pins the latest state in the log, which may not be durable yet. */
    public Pin pinLogged() {
        Pin pin = pin(head.logged());
        moveToLogged(pin);
        return pin;
    }

    @SuppressWarnings("ReferenceEquality") // The very same pages must be pinned.
    public void moveToLogged(Pin pin) {
        for (DatabaseState latest = head.logged(); latest != pin.state; latest = head.logged()) {
            pin.state = latest;
        }
    }

    public long loggedNumber() {
        return head.logged().number();
    }

    /** Pins a state that the caller keeps from being freed in some other way until this returns. */
    @SuppressWarnings("deprecation") // Thread.threadId() needs Java 19.
    Pin pin(DatabaseState state) {
        Pin pin = new Pin(this, state);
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

    public List<Pin> open() {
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

    /** Logs, once each, the pins that have been open for too long. */
    public void warnOfOlderThan(Duration age) {
        for (Pin pin : open()) {
            if (!pin.reported && pin.age().compareTo(age) >= 0) {
                pin.reported = true;
                EngineLog.LOG.log(
                        Level.WARNING,
                        "A snapshot or transaction at commit " + pin.state.number() + ", opened by thread '"
                                + pin.opener.getName() + "', has been open for "
                                + pin.age().toSeconds()
                                + " s. The room of what has changed since cannot be freed until it is closed.");
            }
        }
    }
}
