package dev.belfry.orders;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.builder.SpringApplicationBuilder;

/** Starts the service, and a stand-in for the warehouse that it calls. */
@SpringBootApplication(proxyBeanMethods = false)
public final class OrderApplication {
  private OrderApplication() {}

  public static void main(String[] args) throws IOException {
    HttpServer stub = WarehouseStub.start();
    try {
      new SpringApplicationBuilder(OrderApplication.class)
          .properties("stub.port=" + stub.getAddress().getPort())
          .run(args);
    } catch (RuntimeException notStarted) {
      stub.stop(0);
      throw notStarted;
    }
  }
}
