/** Statements as an operator types them, and their results as text: what the command line and the console share. */
@NullMarked
package dev.larchdb.engine.transfer.internal.query;

import org.jspecify.annotations.NullMarked;
