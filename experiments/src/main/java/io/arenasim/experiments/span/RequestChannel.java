package io.arenasim.experiments.span;

import io.arenasim.engine.Request;
import io.arenasim.io.BadInputException;
import io.arenasim.io.FailureException;

/** One end of a link: it asks, and while it waits for the reply it serves what it is asked. */
final class RequestChannel {
  /** The node at this end. */
  interface Party {
    Frame.News tell();

    void hear(Frame.News news);

    Object serve(Frame request);
  }

  private final Link link;
  private final Party party;
  private long frames;

  RequestChannel(Link link, Party party) {
    this.link = link;
    this.party = party;
  }

  /** Sent and received so far. */
  long frames() {
    return frames;
  }

  @SuppressWarnings("unchecked") // Each actor answers with the type that the request declares.
  <R> R ask(int address, Request<R> request) {
    return (R) call(new Frame.Ask(party.tell(), address, request));
  }

  Object call(Frame request) {
    send(request);
    Frame answer = serveRequests();
    if (answer instanceof Frame.Reply reply) {
      party.hear(reply.news());
      return reply.value();
    }
    if (answer instanceof Frame.Failed failed) {
      throw failed.isBadInput()
          ? new BadInputException(failed.message())
          : new FailureException(failed.message());
    }
    throw new FailureException("the run was stopped");
  }

  /** Serves requests, and returns the first frame that is none. */
  Frame serveRequests() {
    while (true) {
      Frame frame = link.receive();
      frames++;
      if (frame instanceof Frame.Ask ask) {
        party.hear(ask.news());
      } else if (frame instanceof Frame.AwaitTurn await) {
        party.hear(await.news());
      } else {
        return frame;
      }
      serve(frame);
    }
  }

  void send(Frame frame) {
    link.send(frame);
    frames++;
  }

  private void serve(Frame request) {
    Object value;
    try {
      value = party.serve(request);
    } catch (RuntimeException e) {
      boolean isExpected = e instanceof BadInputException || e instanceof FailureException;
      send(
          new Frame.Failed(
              e instanceof BadInputException,
              isExpected ? String.valueOf(e.getMessage()) : e.toString()));
      throw e;
    }
    send(new Frame.Reply(party.tell(), value));
  }
}
