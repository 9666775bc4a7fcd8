package io.arenasim.host.record;

import io.arenasim.host.Subprocess;
import io.arenasim.io.FailureException;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Passes the signals that this JVM gets on to a child, until closed. Java's only way to catch them
 * is sun.misc.Signal, which the compiler lets us reach only by reflection.
 */
final class SignalRelay implements AutoCloseable {
  private static final List<String> SIGNALS = List.of("HUP", "INT", "TERM", "USR1", "USR2", "ALRM");
  private static final int GROUP_FIELD = 3;
  private static final int TERMINALS_GROUP_FIELD = 6;

  private final CompletableFuture<Process> child = new CompletableFuture<>();
  private final Map<String, Object> formerHandlers = new HashMap<>();

  /** Signals that come before {@link #relayTo} wait for it. */
  SignalRelay() {
    for (String name : SIGNALS) {
      install(name, handlerFor(name)).ifPresent(former -> formerHandlers.put(name, former));
    }
  }

  void relayTo(Process process) {
    child.complete(process);
  }

  @Override
  public void close() {
    formerHandlers.forEach(SignalRelay::install);
  }

  private void relay(String name, Process process) {
    if (process.isAlive() && !(name.equals("INT") && isTerminalsForeground())) {
      Subprocess.run(new ProcessBuilder("/bin/sh", "-c", "kill -s " + name + " " + process.pid()));
    }
  }

  /** If so, Ctrl-C has reached the child already, and a second one makes many programs give up. */
  private static boolean isTerminalsForeground() {
    try {
      String status = Files.readString(Path.of("/proc/self/stat"));
      String[] fields = status.substring(status.lastIndexOf(')')).split(" ", -1);
      return fields[GROUP_FIELD].equals(fields[TERMINALS_GROUP_FIELD])
          && (isTerminal("/proc/self/fd/1") || isTerminal("/proc/self/fd/2"));
    } catch (IOException e) {
      return false;
    }
  }

  private static boolean isTerminal(String descriptor) throws IOException {
    return Files.readSymbolicLink(Path.of(descriptor)).toString().matches("/dev/(pts|tty).*");
  }

  private Object handlerFor(String name) {
    return Proxy.newProxyInstance(
        getClass().getClassLoader(),
        new Class<?>[] {type("SignalHandler")},
        (proxy, method, arguments) -> child.thenAccept(process -> relay(name, process)));
  }

  /** Returns the handler replaced; empty if the JVM keeps this signal to itself. */
  private static Optional<Object> install(String name, Object handler) {
    try {
      Class<?> signal = type("Signal");
      Method handle = signal.getMethod("handle", signal, type("SignalHandler"));
      Object which = signal.getConstructor(String.class).newInstance(name);
      return Optional.ofNullable(handle.invoke(null, which, handler));
    } catch (InvocationTargetException reserved) {
      return Optional.empty();
    } catch (ReflectiveOperationException e) {
      throw new FailureException("this Java cannot pass signals on", e);
    }
  }

  private static Class<?> type(String name) {
    try {
      return Class.forName("sun.misc." + name);
    } catch (ClassNotFoundException e) {
      throw new FailureException("passing signals on needs Java's module jdk.unsupported", e);
    }
  }
}
