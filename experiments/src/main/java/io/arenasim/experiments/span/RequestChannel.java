package io.arenasim.experiments.span;

import io.arenasim.engine.Addressed;
import io.arenasim.engine.Request;
import io.arenasim.io.BadInputException;
import io.arenasim.io.FailureException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** One end of a link: it asks, and while it waits for the reply it serves what it is asked. */
final class RequestChannel {
  /** The node at this end. */
  interface Party {
    Object serve(int address, Request<?> request);
  }

  private final Link link;
  private final Party endpoint;

  RequestChannel(Link link, Party endpoint) {
    this.link = link;
    this.endpoint = endpoint;
  }

  static RuntimeException failureOf(Frame.Failed failed) {
    return failed.isBadInput()
        ? new BadInputException(failed.message())
        : new FailureException(failed.message());
  }

  Object ask(int address, Request<?> request) {
    link.send(new Frame.Ask(address, request));
    return await(Frame.Reply.class).answer();
  }

  /** Returns at once, so that several nodes can work on it; the supplier waits for the replies. */
  Supplier<List<Object>> askEach(List<Addressed> requests) {
    link.send(new Frame.AskEach(new ArrayList<>(requests)));
    return () -> await(Frame.Replies.class).values();
  }

  /** Serves requests, and returns the first frame that is none. */
  Frame serveRequests() {
    while (true) {
      Frame frame = link.receive();
      if (frame instanceof Frame.Ask ask) {
        reply(() -> Frame.Reply.of(endpoint.serve(ask.address(), ask.request())));
      } else if (frame instanceof Frame.AskEach each) {
        reply(() -> serveEach(each));
      } else {
        return frame;
      }
    }
  }

  private <F extends Frame> F await(Class<F> type) {
    Frame frame = serveRequests();
    if (type.isInstance(frame)) {
      return type.cast(frame);
    }
    throw frame instanceof Frame.Failed failed
        ? failureOf(failed)
        : new FailureException("the run was stopped");
  }

  private Frame serveEach(Frame.AskEach each) {
    List<Object> values = new ArrayList<>();
    for (Addressed asked : each.requests()) {
      values.add(endpoint.serve(asked.address(), asked.request()));
    }
    return new Frame.Replies(values);
  }

  private void reply(Supplier<Frame> work) {
    Frame reply;
    try {
      reply = work.get();
    } catch (RuntimeException e) {
      boolean isExpected = e instanceof BadInputException || e instanceof FailureException;
      link.send(
          new Frame.Failed(
              e instanceof BadInputException,
              isExpected ? String.valueOf(e.getMessage()) : e.toString()));
      throw e;
    }
    link.send(reply);
  }
}
