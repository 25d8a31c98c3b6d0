package dev.larchdb.engine;

import dev.larchdb.engine.item.Item;

/** An item that was added, or else removed. */
public record Change(Item item, boolean added) {}
