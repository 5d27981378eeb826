package dev.belfry.benchmarks.http;

import com.google.gson.Gson;
import dev.belfry.apache.ApacheTransport;
import dev.belfry.benchmarks.http.UserApi.User;
import dev.belfry.codec.Codec;
import dev.belfry.gson.GsonCodec;
import dev.belfry.http.JdkTransport;
import dev.belfry.http.Resource;
import dev.belfry.http.Transport;
import dev.belfry.jackson.JacksonCodec;
import dev.belfry.okhttp.OkHttpTransport;
import java.io.IOException;
import okhttp3.OkHttpClient;
import org.jspecify.annotations.Nullable;
import retrofit2.Retrofit;
import retrofit2.converter.gson.GsonConverterFactory;

/** A program that makes one call, with the client that its first argument names, and ends. */
public final class FirstCall {
  private FirstCall() {}

  public static void main(String[] args) throws IOException {
    String base = args[1];
    User user =
        switch (args[0]) {
          case "okHttpGson" -> Ours.call(base, OkHttpTransport.create(), GsonCodec.create());
          case "okHttpJackson" -> Ours.call(base, OkHttpTransport.create(), JacksonCodec.create());
          case "apacheGson" -> Ours.call(base, ApacheTransport.create(), GsonCodec.create());
          case "jdkGson" -> Ours.call(base, JdkTransport.create(), GsonCodec.create());
          case "retrofitGson" -> Theirs.call(base);
          case "byHand" -> ByHand.call(base);
          default -> throw new IllegalArgumentException(args[0]);
        };
    if (user == null || user.id() != 7) {
      throw new IllegalStateException("It read " + user);
    }
    // The JVM's end is left out: it waits 300 ms for any thread that is reading a socket.
    System.out.println("done");
    Runtime.getRuntime().halt(0);
  }

  private static final class Ours {
    static User call(String base, Transport transport, Codec codec) {
      Resource api = Resource.builder().baseUrl(base).transport(transport).codec(codec).build();
      return UserApi_ForBelfryClient.of(api).user(7);
    }
  }

  /** OkHttp and Gson alone, which no library on top of them can beat. */
  private static final class ByHand {
    static @Nullable User call(String base) throws IOException {
      okhttp3.Request request = new okhttp3.Request.Builder().url(base + "/users/7").build();
      return new Gson()
          .fromJson(new OkHttpClient().newCall(request).execute().body().string(), User.class);
    }
  }

  private static final class Theirs {
    static @Nullable User call(String base) throws IOException {
      return new Retrofit.Builder()
          .baseUrl(base)
          .addConverterFactory(GsonConverterFactory.create())
          .build()
          .create(UserApi.ForRetrofit.class)
          .user(7)
          .execute()
          .body();
    }
  }
}
