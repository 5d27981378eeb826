/** Deep copies of the JDK's own types. Not API: it may change in any release. */
@NullMarked
package dev.belfry.events.copy;

import org.jspecify.annotations.NullMarked;
