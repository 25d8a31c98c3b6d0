/** The log as a read-only entity type, whose keys are computed from the commits when a query asks for them. */
@NullMarked
package dev.larchdb.engine.jpql.internal.commits;

import org.jspecify.annotations.NullMarked;
