package org.centpart.bridge;

/** Sends the operation {@code "prefix.name"} to the class that serves its prefix. */
final class Operations implements Operation {
  private final String operation;

  Operations(String operation) {
    this.operation = operation;
  }

  @Override
  public Values run(Values in, Context context) {
    int dot = operation.indexOf('.');
    String name = operation.substring(dot + 1);
    return switch (operation.substring(0, Math.max(dot, 0))) {
      case "fit" ->
          FitOperations.run(
              ModelDecoder.sampler(in), PriorDecoder.decode(in, context), in, context);
      case "jvm" -> JvmOperations.run(name, in, context);
      case "summary" -> SummaryOperations.run(name, in, context);
      case "partition" -> PartitionOperations.run(name, in, context);
      case "prior" -> PriorOperations.run(name, in, context);
      default -> throw new IllegalArgumentException("No operation named " + operation);
    };
  }
}
