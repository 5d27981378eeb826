package api;

import dev.belfry.codec.DataType;
import dev.belfry.http.Call;
import dev.belfry.http.CallOptions;
import dev.belfry.http.Resource;
import dev.belfry.http.Response;
import dev.belfry.http.Url;
import dev.belfry.spi.Generated;
import dev.belfry.spi.http.PathValues;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Sends the requests of {@link Issues} through a resource.
 */
@SuppressWarnings("NullAway")
@Generated("dev.belfry.processor.http.HttpProcessor")
public class IssuesClient implements Issues {
  private static final DataType<List<Issues.Issue>> LIST_ISSUE_TYPE = DataType.generic(List.class, DataType.of(Issues.Issue.class));

  private static final DataType<Issues.Issue> ISSUE_TYPE = DataType.of(Issues.Issue.class);

  private final Resource resource;

  IssuesClient(Resource resource) {
    if (resource == null) {
      throw new IllegalArgumentException("The resource is null.");
    }
    this.resource = resource;
  }

  /**
   * Makes a client, which any number of threads can share.
   *
   * @param resource where its requests go
   * @return the client
   */
  public static IssuesClient of(Resource resource) {
    return new IssuesClient(resource);
  }

  @Override
  public List<Issues.Issue> list(String owner, String state) {
    // GET /repos/{owner}/issues
    Call call = this.resource.call("GET", Url.parse("/repos/" + PathValues.segment("owner", owner)
        + "/issues"));
    call.declaredAs("/repos/{owner}/issues", "Issues.list");
    call.query("state", state);
    return call.fetch(LIST_ISSUE_TYPE);
  }

  @Override
  public CompletableFuture<Response<Issues.Issue>> open(String owner, Issues.Issue issue) {
    // POST /repos/{owner}/issues
    Call call = this.resource.call("POST", Url.parse("/repos/" + PathValues.segment("owner", owner)
        + "/issues"));
    call.declaredAs("/repos/{owner}/issues", "Issues.open");
    call.options(CallOptions.none().timeout(Duration.ofMillis(500L)));
    call.body(issue, ISSUE_TYPE);
    return call.sendAsync(ISSUE_TYPE);
  }
}
