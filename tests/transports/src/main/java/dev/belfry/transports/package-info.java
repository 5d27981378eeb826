/**
 * The tests that every HTTP transport must pass. A module runs them by providing a {@link Wire}.
 */
package dev.belfry.transports;
