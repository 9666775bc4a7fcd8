package io.arenasim.cluster.wire;

import akka.actor.ExtendedActorSystem;
import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorRefResolver;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.javadsl.Adapter;
import akka.serialization.JSerializer;
import akka.serialization.SerializationExtension;
import akka.stream.SourceRef;
import akka.stream.StreamRefResolver;
import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Registration;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.serializers.ImmutableCollectionsSerializers;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Encodes every {@link Message} with Kryo, which refuses any class that is not registered. */
public final class KryoSerializer extends JSerializer {
  private static final int IDENTIFIER = 0x6172656e;
  private static final int FIRST_BUFFER_BYTES = 512;

  /** Far beyond any message. Each level of nesting may allocate a frame's worth of elements. */
  private static final int MAX_DEPTH = 32;

  private final ExtendedActorSystem system;

  @SuppressWarnings("ThreadLocalUsage") // A Kryo resolves references within one actor system.
  private final ThreadLocal<Kryo> kryos = ThreadLocal.withInitial(this::newKryo);

  public KryoSerializer(ExtendedActorSystem system) {
    this.system = system;
  }

  /** The one that {@code system} uses. */
  public static KryoSerializer of(ActorSystem<?> system) {
    return (KryoSerializer)
        SerializationExtension.get(system).serializerByIdentity().apply(IDENTIFIER);
  }

  @Override
  public int identifier() {
    return IDENTIFIER;
  }

  @Override
  public boolean includeManifest() {
    return false;
  }

  @Override
  public byte[] toBinary(Object message) {
    Output out = new Output(FIRST_BUFFER_BYTES, -1);
    kryos.get().writeClassAndObject(out, message);
    return out.toBytes();
  }

  @Override
  public Object fromBinaryJava(byte[] bytes, @Nullable Class<?> manifest) {
    return kryos.get().readClassAndObject(new BoundedInput(bytes));
  }

  private Kryo newKryo() {
    ActorRefResolver actors = ActorRefResolver.get(Adapter.toTyped(system));
    StreamRefResolver streams = StreamRefResolver.get(system);
    Kryo kryo = new ReferenceKryo();
    kryo.setRegistrationRequired(true);
    kryo.register(
        ActorRef.class,
        new AsText<ActorRef<?>>(actors::toSerializationFormat, actors::resolveActorRef));
    kryo.register(
        SourceRef.class,
        new AsText<SourceRef<?>>(streams::toSerializationFormat, streams::resolveSourceRef));
    WireTypes.all().forEach(kryo::register);
    ImmutableCollectionsSerializers.registerSerializers(kryo);
    BoundedInput.guard(kryo);
    kryo.setMaxDepth(MAX_DEPTH);
    return kryo;
  }

  /** Registers Akka's references by their interfaces, as their classes are private to Akka. */
  private static final class ReferenceKryo extends Kryo {
    @Override
    @SuppressWarnings("rawtypes") // Kryo's own signature.
    public Registration getRegistration(Class type) {
      if (ActorRef.class.isAssignableFrom(type)) {
        return super.getRegistration(ActorRef.class);
      }
      return super.getRegistration(SourceRef.class.isAssignableFrom(type) ? SourceRef.class : type);
    }
  }

  /** Encodes a reference as the text from which another member resolves it. */
  private static final class AsText<T> extends Serializer<T> {
    private final Function<T, String> format;
    private final Function<String, T> resolve;

    AsText(Function<T, String> format, Function<String, T> resolve) {
      this.format = format;
      this.resolve = resolve;
    }

    @Override
    public void write(Kryo kryo, Output out, T reference) {
      out.writeString(format.apply(reference));
    }

    @Override
    public T read(Kryo kryo, Input in, Class<? extends T> type) {
      return resolve.apply(in.readString());
    }
  }
}
