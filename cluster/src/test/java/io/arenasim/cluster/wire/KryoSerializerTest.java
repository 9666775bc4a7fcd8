package io.arenasim.cluster.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import akka.actor.typed.ActorRef;
import akka.actor.typed.javadsl.Behaviors;
import akka.serialization.Serialization;
import akka.serialization.SerializationExtension;
import akka.serialization.Serializer;
import akka.stream.SourceRef;
import akka.stream.StreamRefResolver;
import akka.stream.javadsl.Source;
import akka.stream.javadsl.StreamRefs;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.arenasim.cluster.net.Member;
import io.arenasim.cluster.net.Network;
import io.arenasim.engine.Request;
import io.arenasim.workloads.Exchange;
import java.io.IOException;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class KryoSerializerTest {
  private static Member member;
  private static Serialization serialization;
  private static Serializer kryo;

  private int counter;

  @BeforeAll
  static void start() throws IOException {
    member = Member.start(Network.of(null, 0, null, null, false), Member.Role.OWNER);
    serialization = SerializationExtension.get(member.system());
    kryo = serialization.serializerFor(Message.class);
  }

  @AfterAll
  static void stop() {
    member.close();
  }

  static Stream<Class<?>> records() {
    return WireTypes.all().stream().filter(Class::isRecord);
  }

  @ParameterizedTest
  @MethodSource("records")
  void everyTypeSurvivesARoundTrip(Class<?> type) throws Exception {
    Object sent = sample(type);
    StreamRefResolver streams = StreamRefResolver.get(member.system());

    assertThat(kryo.fromBinary(kryo.toBinary(sent)))
        .hasSameClassAs(sent)
        .usingRecursiveComparison()
        .withEqualsForType(Object::equals, ActorRef.class)
        .withComparatorForType(
            Comparator.comparing(ref -> streams.toSerializationFormat((SourceRef<?>) ref)),
            SourceRef.class)
        .isEqualTo(sent);
  }

  @Test
  void everyMessageIsRegisteredAndBoundToKryo() throws IOException {
    List<Class<?>> messages =
        Stream.of(Message.class.getDeclaredClasses())
            .filter(type -> type.isRecord() && Message.class.isAssignableFrom(type))
            .toList();

    assertThat(WireTypes.all()).containsAll(messages);
    for (Class<?> type : messages) {
      assertThat(serialization.serializerFor(type)).isInstanceOf(KryoSerializer.class);
    }
  }

  @Test
  void anUnregisteredClassIsRefusedAndJavaSerialisationIsOff() {
    @SuppressWarnings("unchecked")
    List<String> warnings = (List<String>) (List<?>) List.of(new UUID(1, 2));

    assertThatThrownBy(() -> kryo.toBinary(new Message.Finished(null, warnings, 0, null)))
        .hasStackTraceContaining("Class is not registered: java.util.UUID");
    assertThat(serialization.serialize(new UUID(1, 2)).isFailure()).isTrue();
  }

  static Stream<Arguments> valuesWithALength() {
    return Stream.of(
            new byte[1],
            new int[1],
            new long[1],
            "caf\u00e9",
            new ArrayList<>(List.of(1)),
            List.of(1, 2, 3),
            Map.of("a", 1),
            Array.newInstance(
                WireTypes.all().stream()
                    .map(Class::getComponentType)
                    .filter(element -> element != null && element.isRecord())
                    .findFirst()
                    .orElseThrow(),
                1))
        .map(value -> Arguments.of(value));
  }

  @ParameterizedTest
  @MethodSource("valuesWithALength")
  void aLengthBeyondTheFrameIsRefusedBeforeAnythingIsAllocated(Object value) {
    Input honest = new Input(kryo.toBinary(value));
    Output damaged = new Output(64);
    damaged.writeVarInt(honest.readVarInt(true), true);
    if (value instanceof String || value instanceof List) {
      damaged.writeVarIntFlag(true, 2_000_000_000, true);
    } else {
      damaged.writeVarInt(2_000_000_000, true);
    }

    assertThatThrownBy(() -> kryo.fromBinary(damaged.toBytes()))
        .hasMessageContaining("claims a length of 2000000000");
  }

  /** Versions that encoded this differently could not tell each other why they cannot work. */
  @Test
  void theGreetingKeepsItsEncoding() {
    assertThat(HexFormat.of().formatHex(kryo.toBinary(new Message.Welcome("1.0"))))
        .isEqualTo("0e312eb0");
  }

  private Object sample(Type type) throws Exception {
    Class<?> raw = (Class<?>) (type instanceof ParameterizedType p ? p.getRawType() : type);
    if (raw.isRecord()) {
      return sampleRecord(raw);
    } else if (raw.isEnum()) {
      return raw.getEnumConstants()[raw.getEnumConstants().length - 1];
    } else if (raw == Object.class
        || raw == Request.class
        || raw.getEnclosingClass() == Exchange.class) {
      return sample(records().filter(raw::isAssignableFrom).findFirst().orElseThrow());
    } else if (raw.isSealed()) {
      return sample(raw.getPermittedSubclasses()[0]);
    } else if (raw.isArray()) {
      Object array = Array.newInstance(raw.getComponentType(), 1);
      Array.set(array, 0, sample(raw.getComponentType()));
      return array;
    } else if (raw == List.class) {
      return List.of(sample(((ParameterizedType) type).getActualTypeArguments()[0]));
    }
    return sampleValue(raw);
  }

  private Object sampleRecord(Class<?> type) throws Exception {
    RecordComponent[] components = type.getRecordComponents();
    Object[] values = new Object[components.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = sample(components[i].getGenericType());
    }
    Constructor<?> constructor =
        type.getDeclaredConstructor(
            Stream.of(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
    constructor.setAccessible(true);
    return constructor.newInstance(values);
  }

  private Object sampleValue(Class<?> type) {
    counter++;
    return switch (type.getSimpleName()) {
      case "boolean" -> true;
      case "byte" -> (byte) counter;
      case "char" -> (char) counter;
      case "short" -> (short) counter;
      case "int" -> counter;
      case "long" -> Long.MIN_VALUE + counter;
      case "String" -> "text \u00e9 " + counter;
      case "ActorRef" -> member.spawn(Behaviors.ignore(), "sample-" + UUID.randomUUID());
      case "SourceRef" -> Source.empty().runWith(StreamRefs.sourceRef(), member.system());
      default -> throw new AssertionError("no sample of " + type + "; can Kryo encode it?");
    };
  }
}
