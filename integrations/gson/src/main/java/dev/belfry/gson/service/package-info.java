/** What this module offers through {@link java.util.ServiceLoader}. Not part of the API. */
@NullMarked
package dev.belfry.gson.service;

import org.jspecify.annotations.NullMarked;
