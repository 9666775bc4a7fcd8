package io.arenasim.cluster.watch;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import io.arenasim.cluster.net.Endpoint;
import io.arenasim.cluster.net.Member;
import io.arenasim.io.FailureException;
import io.prometheus.metrics.exporter.httpserver.HTTPServer;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.util.Optional;
import java.util.function.Supplier;

/** Serves a node's {@code /metrics} and {@code /healthz} over HTTP. */
public final class MetricsServer implements AutoCloseable {
  private final HTTPServer server;

  private MetricsServer(HTTPServer server) {
    this.server = server;
  }

  /**
   * Starts to listen, and logs where.
   *
   * @param admitted the node's member, while it is in a cluster
   */
  public static MetricsServer start(
      InetAddress address, int port, Activity activity, Supplier<Optional<Member>> admitted) {
    try {
      HTTPServer server =
          HTTPServer.builder()
              .inetAddress(address)
              .port(port)
              .registry(NodeMetrics.of(activity, admitted))
              .registerHealthHandler(false)
              .defaultHandler(request -> answer(request, admitted.get().isPresent()))
              .buildAndStart();
      activity.log().servesMetrics(Endpoint.of(address, server.getPort()));
      return new MetricsServer(server);
    } catch (IOException e) {
      throw new FailureException(
          "cannot serve metrics on " + Endpoint.of(address, port) + ": " + e.getMessage(), e);
    }
  }

  @Override
  public void close() {
    server.close();
  }

  private static void answer(HttpExchange request, boolean isReady) throws IOException {
    try (request) {
      if (!request.getRequestURI().getPath().equals("/healthz")) {
        send(request, HttpURLConnection.HTTP_NOT_FOUND, "try /metrics or /healthz");
      } else if (isReady) {
        send(request, HttpURLConnection.HTTP_OK, "ok");
      } else {
        send(request, HttpURLConnection.HTTP_UNAVAILABLE, "not in a cluster yet");
      }
    }
  }

  private static void send(HttpExchange request, int status, String line) throws IOException {
    byte[] body = (line + "\n").getBytes(UTF_8);
    boolean hasBody = !request.getRequestMethod().equals("HEAD");
    request.getResponseHeaders().set("Content-Type", "text/plain; charset=utf-8");
    request.sendResponseHeaders(status, hasBody ? body.length : -1);
    if (hasBody) {
      request.getResponseBody().write(body);
    }
  }
}
