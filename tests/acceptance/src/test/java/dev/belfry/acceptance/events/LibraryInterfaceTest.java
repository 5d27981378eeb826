package dev.belfry.acceptance.events;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.annotations.Events;
import io.nats.client.ErrorListener;
import java.awt.Image;
import java.awt.image.ImageObserver;
import java.lang.reflect.Proxy;
import java.net.http.WebSocket;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.xml.sax.ContentHandler;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** Schemas that only extend other people's interfaces. */
class LibraryInterfaceTest {
  @Events("xml")
  interface Xml extends ContentHandler {}

  @Events(value = "socket", defaultMethods = true)
  interface Socket extends WebSocket.Listener {}

  @Events(value = "nats", defaultMethods = true)
  interface Errors extends ErrorListener {}

  @Events("image")
  interface Images extends ImageObserver {
    Optional<Boolean> updated(int flags);

    @Override
    default boolean imageUpdate(Image image, int flags, int x, int y, int width, int height) {
      return updated(flags).orElse(true);
    }
  }

  private final List<String> heard = new ArrayList<>();

  @Test
  void objectOfTheParentInterfaceCanSubscribe() throws SAXException {
    LibraryInterfaceTest_XmlEmitter xml = LibraryInterfaceTest_XmlEmitter.create();
    xml.subscribe(
        new DefaultHandler() {
          @Override
          public void startDocument() {
            heard.add("start");
          }
        });

    xml.emit().startDocument();
    xml.emit().endDocument();

    assertThat(heard).containsExactly("start");
  }

  @Test
  void defaultMethodsAreEventsAndStillDoTheirOwnWork() {
    LibraryInterfaceTest_SocketEmitter socket = LibraryInterfaceTest_SocketEmitter.create();
    socket.on("**", event -> heard.add(event.name()));
    WebSocket connection =
        (WebSocket)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {WebSocket.class},
                (self, method, args) -> heard.add(method.getName()));

    socket.emit().onOpen(connection);
    assertThat(socket.emit().onText(connection, "hello", true).toCompletableFuture()).isCompleted();

    assertThat(heard).containsExactly("socket.onOpen", "request", "socket.onText", "request");
  }

  @Test
  void defaultBodyAnswersWhenNoListenerDoes() {
    LibraryInterfaceTest_ErrorsEmitter errors = LibraryInterfaceTest_ErrorsEmitter.create();
    errors.on().errorOccurred((connection, error) -> heard.add(error));

    errors.emit().errorOccurred(null, "denied");
    heard.add(errors.emit().supplyMessage("own", null, null, null));
    errors.on().supplyMessage((label, connection, consumer, subscription, pairs) -> "listener's");
    heard.add(errors.emit().supplyMessage("own", null, null, null));

    assertThat(heard).containsExactly("denied", "own", "listener's");
  }

  @Test
  void methodThatCannotBeAnEventIsWrappedAsTheErrorAdvises() {
    LibraryInterfaceTest_ImagesEmitter images = LibraryInterfaceTest_ImagesEmitter.create();
    images.on().updated(flags -> Optional.of(false));

    assertThat(images.emit().imageUpdate(null, 1, 0, 0, 0, 0)).isFalse();
  }
}
