package org.eegflow.formats.internal.text;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.MissingResourceException;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.internal.Limits;

/** An XML element, read whole. Names have no namespace, and no entity or other file is read. */
public final class Xml {
  private static final Xml ABSENT = new Xml("", Map.of());
  private static final Pattern CONTROLS = Pattern.compile("[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F]");

  private final String name;
  private final Map<String, String> attributes;
  private final List<Xml> children = new ArrayList<>(0);
  private final StringBuilder text = new StringBuilder(0);

  private Xml(String name, Map<String, String> attributes) {
    this.name = name;
    this.attributes = attributes;
  }

  /** A file's root element. */
  public static Xml read(Path file) throws IOException {
    return parse(TextFiles.read(file, Limits.HEADER_BYTES))
        .orElseThrow(
            () -> new FormatException(file, "is truncated or not valid XML; copy it again"));
  }

  /** The root element; empty if the text is not XML. The parser's message would quote the text. */
  public static Optional<Xml> parse(String document) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    Deque<Xml> open = new ArrayDeque<>(List.of(new Xml("", Map.of())));
    try {
      XMLStreamReader in =
          factory.createXMLStreamReader(
              new StringReader(CONTROLS.matcher(document).replaceAll(" ").strip()));
      while (in.hasNext()) {
        int event = in.next();
        if (event == XMLStreamConstants.START_ELEMENT) {
          Xml element = new Xml(in.getLocalName(), attributes(in));
          open.getFirst().children.add(element);
          open.push(element);
        } else if (event == XMLStreamConstants.END_ELEMENT) {
          open.pop();
        } else if (in.isCharacters() && !(in.isWhiteSpace() && open.getFirst().text.isEmpty())) {
          open.getFirst().text.append(in.getText());
        }
      }
    } catch (XMLStreamException | MissingResourceException e) {
      return Optional.empty(); // the JDK lacks the text of some of its own errors
    }
    return open.getFirst().children.stream().findFirst();
  }

  private static Map<String, String> attributes(XMLStreamReader in) {
    Map<String, String> attributes = in.getAttributeCount() == 0 ? Map.of() : new HashMap<>();
    for (int i = 0; i < in.getAttributeCount(); i++) {
      attributes.put(in.getAttributeLocalName(i), in.getAttributeValue(i));
    }
    return attributes;
  }

  /** The elements at a path of names below this one. */
  public List<Xml> all(String... path) {
    List<Xml> found = List.of(this);
    for (String step : path) {
      found =
          found.stream()
              .flatMap(one -> one.children.stream())
              .filter(child -> child.name.equals(step))
              .toList();
    }
    return found;
  }

  /** The trimmed text of the first element at a path; empty if there is none. */
  public String text(String... path) {
    return all(path).stream().findFirst().orElse(ABSENT).text.toString().strip();
  }

  /** As {@link #text}; NaN if that is no number. */
  public double number(String... path) {
    return Decimals.PLAIN.parse(text(path));
  }

  public String attribute(String key) {
    return attributes.getOrDefault(key, "");
  }
}
