/** OkHttp 5 as Belfry's transport. */
@NullMarked
package dev.belfry.okhttp;

import org.jspecify.annotations.NullMarked;
