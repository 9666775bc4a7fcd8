# shellcheck shell=bash
# Adds to the array "options" what a JVM that simulates needs. The launcher and the benchmarks source it.

# A small young generation stays in the cache, and leaves the rest of the heap to the tables. At
# 16 MiB its collections take a twentieth of the time, which is worth it only under a heap limit.
given="${JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-}"
young=(-Xmn40m -XX:SurvivorRatio=18)
[[ $given != *-Xmx* && $given != *-XX:MaxHeapSize* ]] || young=(-Xmn16m)
[[ $given == *:+Use*GC* ]] || options+=(-XX:+UseSerialGC "${young[@]}")
# A request passes through a dozen small methods of Akka's, which are best compiled as one.
options+=(-XX:MaxInlineLevel=25 -XX:CompileCommandFile="${BASH_SOURCE[0]%/*}/inlining.txt")
# Lanes would otherwise keep writing to the same cache lines of the collector's card table.
options+=(-XX:+UseCondCardMark)
options+=(-Dslf4j.internal.verbosity=ERROR)
# Akka and Kryo use sun.misc.Unsafe, and zstd a native library: from JDK 24 on, each would draw a
# warning. The property stands for --sun-misc-unsafe-memory-access, which JDK 17 would refuse.
options+=(-Dsun.misc.unsafe.memory.access=allow --enable-native-access=ALL-UNNAMED)
