package dev.larchdb.engine.internal.membership;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Gives each named role to one holder at a time: first within this process, and then among the instances. */
public final class Roles {

    private final Membership membership;
    private final Map<String, Object> holders = new ConcurrentHashMap<>();

    public Roles(Membership membership) {
        this.membership = membership;
    }

    public boolean take(String name, Object holder) {
        return holders.computeIfAbsent(name, free -> holder).equals(holder) && membership.takeRole(name);
    }

    public void leave(String name, Object holder) {
        if (holder.equals(holders.get(name))) {
            try {
                membership.leaveRole(name);
            } finally {
                holders.remove(name);
            }
        }
    }
}
