/** Tests that use Belfry as a program does: through generated code and the public API. */
@NullMarked
package dev.belfry.acceptance;

import org.jspecify.annotations.NullMarked;
