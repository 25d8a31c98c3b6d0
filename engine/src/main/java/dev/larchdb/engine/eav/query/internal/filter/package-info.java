/** Tests of an entity that are true or false, in a form that the planner can read as ranges of keys. */
@NullMarked
package dev.larchdb.engine.eav.query.internal.filter;

import org.jspecify.annotations.NullMarked;
