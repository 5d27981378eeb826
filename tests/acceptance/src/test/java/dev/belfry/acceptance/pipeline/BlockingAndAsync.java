package dev.belfry.acceptance.pipeline;

import dev.belfry.http.Call;
import dev.belfry.http.Interceptor;
import dev.belfry.http.Resource;
import dev.belfry.http.Response;
import dev.belfry.testing.ManualClock;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** The base of the pipeline's tests, each of which runs for blocking and for asynchronous calls. */
@ParameterizedClass
@ValueSource(booleans = {false, true})
abstract class BlockingAndAsync {
  @Parameter boolean async;
  final Scripted server = new Scripted();
  final ManualClock clock = new ManualClock();
  private final List<Resource> open = new ArrayList<>();

  @AfterEach
  void closeAll() {
    open.forEach(Resource::close);
  }

  Resource resource(UnaryOperator<Resource.Builder> settings) {
    Resource resource =
        settings
            .apply(Resource.builder().baseUrl("http://api.invalid").transport(server).clock(clock))
            .build();
    open.add(resource);
    return resource;
  }

  Resource using(Interceptor interceptor) {
    return resource(builder -> builder.use(interceptor));
  }

  CompletableFuture<Response<String>> start(Call call) {
    return async
        ? call.sendAsync()
        : CompletableFuture.supplyAsync(call::send, job -> new Thread(job).start());
  }

  Response<String> send(Call call) {
    try {
      return async ? call.sendAsync().join() : call.send();
    } catch (CompletionException e) {
      throw (RuntimeException) e.getCause();
    }
  }
}
