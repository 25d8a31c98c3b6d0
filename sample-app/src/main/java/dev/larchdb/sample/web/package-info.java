/** The JSON API. Entities are returned as they are: an owned link nests, and any other link is an id. */
@NullMarked
package dev.larchdb.sample.web;

import org.jspecify.annotations.NullMarked;
