package io.arenasim.experiments.cluster.wire;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The classes that Kryo may encode, in an order that is the same on every member. */
public final class WireTypes {
  /** The greeting leads, so that its numbers never change and any two versions can exchange it. */
  private static final List<Class<?>> ROOTS =
      List.of(Message.Hello.class, Message.Welcome.class, Message.class);

  /** What a summary's values and a message's lists may be, beyond Kryo's own primitives. */
  private static final List<Class<?>> LIBRARY_TYPES =
      List.of(LinkedHashMap.class, ArrayList.class, BigDecimal.class);

  private static final List<Class<?>> ALL = find();

  private WireTypes() {}

  static List<Class<?>> all() {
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

  /** Follows the cases of sealed types, the components of records and the elements of arrays. */
  private static void visit(Type type, Set<Class<?>> found) {
    if (type instanceof ParameterizedType generic && generic.getRawType() == List.class) {
      visit(generic.getActualTypeArguments()[0], found);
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
