/** Named, immutable objects in S3 or in a directory. */
@NullMarked
package dev.larchdb.engine.internal.objects;

import org.jspecify.annotations.NullMarked;
