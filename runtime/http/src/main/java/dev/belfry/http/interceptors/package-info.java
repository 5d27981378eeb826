/**
 * Ready-made interceptors. Each works for blocking and asynchronous calls, goes by the resource's
 * clock, and can be left out of a call with {@code @Skip} or {@link
 * dev.belfry.http.CallOptions#skip}.
 *
 * <p>A null argument throws {@link IllegalArgumentException}. A null array of varargs throws {@link
 * NullPointerException}.
 */
@NullMarked
package dev.belfry.http.interceptors;

import org.jspecify.annotations.NullMarked;
