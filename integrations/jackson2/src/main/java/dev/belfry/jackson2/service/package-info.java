/** What this module offers through {@link java.util.ServiceLoader}. Not part of the API. */
@NullMarked
package dev.belfry.jackson2.service;

import org.jspecify.annotations.NullMarked;
