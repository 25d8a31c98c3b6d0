/** What a query reads of the entities that it meets: resolved paths, and the state of one execution. */
@NullMarked
package dev.larchdb.engine.eav.query.internal.path;

import org.jspecify.annotations.NullMarked;
