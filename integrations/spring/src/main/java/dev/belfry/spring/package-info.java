/**
 * Belfry in Spring Boot. An application needs only the properties, and now and then a customiser.
 */
@NullMarked
package dev.belfry.spring;

import org.jspecify.annotations.NullMarked;
