package org.centpart.bridge;

import java.util.Map;

/** Operations on the JVM itself, by which a host checks its set-up. */
final class JvmOperations {
  private JvmOperations() {}

  static Values run(String name, Values in, Context context) {
    context.check();
    return switch (name) {
      case "status" -> status(in.flag("collect"));
      case "echo" -> in;
      default -> throw new IllegalArgumentException("No operation named jvm." + name);
    };
  }

  private static Values status(boolean collect) {
    if (collect) {
      System.gc();
    }
    Runtime runtime = Runtime.getRuntime();
    Map<Thread, StackTraceElement[]> threads = Thread.getAllStackTraces();
    int workers = 0;
    for (Thread thread : threads.keySet()) {
      if (thread.getName().startsWith("centpart") && !thread.equals(Thread.currentThread())) {
        workers++;
      }
    }
    return new Values()
        .putDoubles("heap_max", (double) runtime.maxMemory())
        .putDoubles("heap_used", (double) (runtime.totalMemory() - runtime.freeMemory()))
        .putInts("processors", runtime.availableProcessors())
        .putInts("threads", threads.size())
        .putInts("workers", workers);
  }
}
