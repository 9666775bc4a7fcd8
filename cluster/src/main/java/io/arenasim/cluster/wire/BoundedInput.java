package io.arenasim.cluster.wire;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.Registration;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A frame as Kryo reads it. Kryo allocates whatever length a frame claims before it reads a single
 * element, so each length is first checked against the bytes that are left.
 */
final class BoundedInput extends Input {
  /** A list of empty records or of nulls takes no byte for each element. */
  private static final int FREE_ELEMENTS = 4096;

  BoundedInput(byte[] frame) {
    super(frame);
  }

  /** Makes {@code kryo} check the length of each of its registered types that has one. */
  static void guard(Kryo kryo) {
    for (int id = 0; id < kryo.getNextRegistrationId(); id++) {
      Registration registration = kryo.getRegistration(id);
      Class<?> type = registration.getType();
      boolean isCollection = Collection.class.isAssignableFrom(type);
      if (isCollection || type.isArray() || Map.class.isAssignableFrom(type)) {
        Serializer<?> plain = registration.getSerializer();
        registration.setSerializer(new Checked<>(plain, isCollection));
      }
    }
  }

  @Override
  public @Nullable String readString() {
    // ASCII has no length, but a mark on its last character.
    if (readVarIntFlag()) {
      checkLengthAhead(true);
    }
    return super.readString();
  }

  @Override
  public byte[] readBytes(int length) {
    check(length);
    return super.readBytes(length);
  }

  /** Strings and collections keep a flag in the first byte of their length. */
  private void checkLengthAhead(boolean hasFlag) {
    int start = position();
    check(hasFlag ? readVarIntFlag(true) : readVarInt(true));
    setPosition(start);
  }

  private void check(int length) {
    if (length < 0 || length > (long) limit() - position() + FREE_ELEMENTS) {
      throw new KryoException(
          "a frame of "
              + limit()
              + " bytes claims a length of "
              + Integer.toUnsignedString(length));
    }
  }

  private static final class Checked<T> extends Serializer<T> {
    private final Serializer<T> plain;
    private final boolean hasFlag;

    Checked(Serializer<T> plain, boolean hasFlag) {
      super(plain.getAcceptsNull(), plain.isImmutable());
      this.plain = plain;
      this.hasFlag = hasFlag;
    }

    @Override
    public void write(Kryo kryo, Output out, T value) {
      plain.write(kryo, out, value);
    }

    @Override
    public T read(Kryo kryo, Input in, Class<? extends T> type) {
      ((BoundedInput) in).checkLengthAhead(hasFlag);
      return plain.read(kryo, in, type);
    }
  }
}
