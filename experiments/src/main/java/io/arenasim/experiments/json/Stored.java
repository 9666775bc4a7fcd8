package io.arenasim.experiments.json;

import static java.lang.annotation.ElementType.RECORD_COMPONENT;
import static java.lang.annotation.ElementType.TYPE;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/**
 * How a record's components are stored. Unless one of these says otherwise, each is a key that must
 * be there, named in snake case, in the order of declaration. A {@code @Nullable} component may be
 * missing, and is left out when it is null.
 */
public final class Stored {
  private Stored() {}

  /** Has this key in place of its own name. */
  @Retention(RUNTIME)
  @Target(RECORD_COMPONENT)
  public @interface As {
    String value();
  }

  /** A record whose keys stand among those of the record that holds it, each after this prefix. */
  @Retention(RUNTIME)
  @Target(RECORD_COMPONENT)
  public @interface Inline {
    String value() default "";
  }

  /** Files from earlier releases lack it, and then it reads as zero, false or empty. */
  @Retention(RUNTIME)
  @Target(RECORD_COMPONENT)
  public @interface Added {}

  /** A number that only damage can make negative. */
  @Retention(RUNTIME)
  @Target(RECORD_COMPONENT)
  public @interface Count {}

  /** The file's format. One above this is refused. */
  @Retention(RUNTIME)
  @Target(RECORD_COMPONENT)
  public @interface Format {
    long value();
  }

  /** A case of a sealed interface, told from the others by this value of the key {@code type}. */
  @Retention(RUNTIME)
  @Target(TYPE)
  public @interface Tagged {
    String value();
  }
}
