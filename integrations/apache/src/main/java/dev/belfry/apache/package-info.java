/** Apache HttpClient 5 as Belfry's transport. */
@NullMarked
package dev.belfry.apache;

import org.jspecify.annotations.NullMarked;
