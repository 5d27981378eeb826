/** Jackson 3 as Belfry's codec, and as a copier of events. */
@NullMarked
package dev.belfry.jackson;

import org.jspecify.annotations.NullMarked;
