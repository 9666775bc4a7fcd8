package io.arenasim.cluster.wire;

import akka.actor.typed.ActorRef;
import io.arenasim.arenas.ArenaActor;
import io.arenasim.arenas.globals.GlobalsActor;
import io.arenasim.experiments.span.Frame;
import io.arenasim.kernel.KernelActor;
import io.arenasim.threads.ExchangeActor;
import io.arenasim.threads.ThreadActor;
import io.arenasim.workloads.generator.ScriptAnswer;
import io.arenasim.workloads.generator.ScriptQuestion;
import io.arenasim.workloads.playback.PlaybackAnswer;
import io.arenasim.workloads.playback.PlaybackQuestion;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The classes that Kryo may encode, in an order that is the same on every member. */
public final class WireTypes {
  /** Hello and Welcome come first, so that Kryo gives them the same numbers in every version. */
  private static final List<Class<?>> ROOTS =
      List.of(
          Message.Hello.class,
          Message.Welcome.class,
          Message.class,
          Frame.class,
          KernelActor.Command.class,
          GlobalsActor.Command.class,
          ArenaActor.Command.class,
          ThreadActor.Command.class,
          ExchangeActor.Command.class,
          PlaybackQuestion.class,
          PlaybackAnswer.class,
          ScriptQuestion.class,
          ScriptAnswer.class);

  /** What a message's lists may be, beyond Kryo's own primitives. */
  private static final List<Class<?>> LIBRARY_TYPES = List.of(ArrayList.class);

  private static final List<Class<?>> ALL = find();

  private WireTypes() {}

  public static List<Class<?>> all() {
    return ALL;
  }

  /** Tells apart two builds of one version whose messages differ. */
  public static String fingerprint() {
    List<String> shapes = ALL.stream().map(WireTypes::shapeOf).toList();
    return HexFormat.of().toHexDigits(shapes.hashCode());
  }

  private static String shapeOf(Class<?> type) {
    return type.getName() + (type.isRecord() ? Arrays.toString(type.getRecordComponents()) : "");
  }

  private static List<Class<?>> find() {
    Set<Class<?>> found = new LinkedHashSet<>();
    ROOTS.forEach(root -> visit(root, found));
    found.addAll(LIBRARY_TYPES);
    found.removeIf(Class::isInterface);
    return List.copyOf(found);
  }

  /** Follows the cases of sealed types, records' components, elements, and requests' replies. */
  private static void visit(Type type, Set<Class<?>> found) {
    if (type instanceof ParameterizedType generic && generic.getRawType() != ActorRef.class) {
      Arrays.stream(generic.getActualTypeArguments()).forEach(argument -> visit(argument, found));
    }
    if (!(type instanceof Class<?> plain) || !isOurs(plain) || !found.add(plain)) {
      return;
    }
    if (plain.isArray()) {
      visit(plain.getComponentType(), found);
    } else if (plain.isRecord()) {
      for (RecordComponent component : plain.getRecordComponents()) {
        visit(component.getGenericType(), found);
      }
      Arrays.stream(plain.getGenericInterfaces())
          .filter(ParameterizedType.class::isInstance)
          .forEach(request -> visit(request, found));
    } else if (plain.isSealed() && !plain.isEnum()) {
      Arrays.stream(plain.getPermittedSubclasses())
          .sorted(Comparator.comparing(Class::getName))
          .forEach(permitted -> visit(permitted, found));
    }
  }

  private static boolean isOurs(Class<?> type) {
    return type.isArray() || type.getName().startsWith("io.arenasim.");
  }
}
