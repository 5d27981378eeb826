package dev.belfry.examples.xml;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.XMLReader;
import org.xml.sax.helpers.DefaultHandler;

/** Summarises an XML file: {@code pom.xml}, or the one named by the first argument. */
public final class XmlSummary {
  private static final int BAD_INPUT = 2;

  private final Map<String, Integer> elements = new TreeMap<>();
  private final Set<String> namespaces = new TreeSet<>();
  private final Map<String, Integer> rareEvents = new TreeMap<>();
  private long attributes;
  private long text;
  private int depth;
  private int deepest;

  private XmlSummary(XmlEmitter xml) {
    // The frequent events have only typed listeners, so they stay on the tuned path.
    xml.on()
        .startElement((uri, name, qualifiedName, attrs) -> elements.merge(name, 1, Integer::sum));
    xml.on().startElement((uri, name, qualifiedName, attrs) -> attributes += attrs.getLength());
    xml.on()
        .startElement((uri, name, qualifiedName, attrs) -> deepest = Math.max(deepest, ++depth));
    xml.on().endElement((uri, name, qualifiedName) -> depth--);
    xml.on().characters((chars, start, length) -> text += length);
    xml.on().startPrefixMapping((prefix, uri) -> namespaces.add(uri));

    // A wildcard for every event would move them all to the general path. This one hears just one.
    xml.once("*", event -> rareEvents.merge(event.name(), 1, Integer::sum));
    xml.on(
        "startDocument, endDocument, processingInstruction, skippedEntity",
        event -> rareEvents.merge(event.name(), 1, Integer::sum));
  }

  /** Runs the example. */
  public static void main(String[] args) {
    System.exit(run(args.length > 0 ? args[0] : "pom.xml", System.out, System.err));
  }

  static int run(String file, PrintStream out, PrintStream err) {
    XmlEmitter xml = XmlEmitter.create();
    XmlSummary summary = new XmlSummary(xml);
    try (InputStream in = Files.newInputStream(Path.of(file))) {
      XMLReader parser = parser();
      parser.setContentHandler(xml.emit());
      parser.parse(new InputSource(in));
    } catch (NoSuchFileException e) {
      err.println(file + ": no such file");
      return BAD_INPUT;
    } catch (SAXParseException e) {
      err.println(file + ":" + e.getLineNumber() + ": " + e.getMessage());
      return BAD_INPUT;
    } catch (IOException
        | SAXException
        | ParserConfigurationException
        | java.nio.file.InvalidPathException e) {
      err.println(file + ": cannot be read: " + e.getMessage());
      return BAD_INPUT;
    }
    summary.print(file, out);
    return 0;
  }

  private static XMLReader parser() throws ParserConfigurationException, SAXException {
    SAXParserFactory factory = SAXParserFactory.newDefaultNSInstance();
    // The file may be anyone's: read it and nothing that it points to.
    factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
    factory.setFeature("http://xml.org/sax/features/external-general-entities", false);
    factory.setFeature("http://xml.org/sax/features/external-parameter-entities", false);
    factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
    XMLReader parser = factory.newSAXParser().getXMLReader();
    // Without a handler the parser prints each error before it throws it.
    parser.setErrorHandler(new DefaultHandler());
    return parser;
  }

  private void print(String file, PrintStream out) {
    out.println(file);
    out.printf(
        "  elements:   %d, nested %d deep%n",
        elements.values().stream().mapToLong(n -> n).sum(), deepest);
    out.printf("  attributes: %d%n", attributes);
    out.printf("  text:       %d characters%n", text);
    out.printf("  commonest:  %s%n", commonest());
    out.printf("  namespaces: %s%n", namespaces.isEmpty() ? "none" : String.join(", ", namespaces));
    out.printf("  also heard: %s%n", rareEvents);
  }

  private String commonest() {
    return elements.entrySet().stream()
        .sorted(Map.Entry.<String, Integer>comparingByValue().reversed())
        .limit(5)
        .map(entry -> entry.getKey() + " (" + entry.getValue() + ")")
        .collect(Collectors.joining(", "));
  }
}
