/**
 * What Belfry's processors share. Each processor is a reader, which turns elements into a model and
 * reports every mistake; a writer, which turns the model into types and reports none; and {@link
 * dev.belfry.processor.GeneratingProcessor}, which waits for missing types and writes the files.
 *
 * <p>Nothing in this jar is API, apart from the processor options and the code that it generates.
 */
@NullMarked
package dev.belfry.processor;

import org.jspecify.annotations.NullMarked;
