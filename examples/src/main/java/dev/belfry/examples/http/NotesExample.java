package dev.belfry.examples.http;

import dev.belfry.http.Resource;
import dev.belfry.http.ResourceEvent.RequestFinished;
import dev.belfry.http.Url;
import dev.belfry.jackson.JacksonCodec;
import java.io.IOException;

/** Stores a note and reads it back, and prints each call as its events tell of it. */
public final class NotesExample {
  private NotesExample() {}

  /** Runs the example. */
  public static void main(String[] args) throws IOException {
    try (NotesServer server = new NotesServer();
        Resource api =
            Resource.builder().baseUrl(server.url()).codec(JacksonCodec.create()).build()) {
      api.events().on(RequestFinished.class, event -> print(event.payload()));
      Notes notes = NotesClient.of(api);

      notes.save("to do/today", new Notes.Note("Today", "Ring the bell"));
      System.out.println(notes.read("to do/today").join());
      System.out.println(notes.find("tomorrow"));
    }
  }

  private static void print(RequestFinished call) {
    System.out.println(call.method() + " " + Url.parse(call.url()).path() + ": " + call.status());
  }
}
