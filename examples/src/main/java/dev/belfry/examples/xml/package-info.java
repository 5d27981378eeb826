/** An interface from the JDK as a schema: the SAX parser emits, and independent listeners count. */
@NullMarked
package dev.belfry.examples.xml;

import org.jspecify.annotations.NullMarked;
