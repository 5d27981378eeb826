package dev.belfry.examples.xml;

import dev.belfry.annotations.Events;

/** Every callback of a SAX parser, as an event. */
@Events
interface Xml extends org.xml.sax.ContentHandler {}
