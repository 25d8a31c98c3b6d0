/** What exists and who holds it: the states of the database, the head, pins, and views and private copies of a state. */
@NullMarked
package dev.larchdb.engine.internal.state;

import org.jspecify.annotations.NullMarked;
