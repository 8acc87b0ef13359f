package org.centpart.runtime;

/** A request that is refused for its size alone. Its message is written for the user. */
public final class LimitException extends InputException {
  private static final long serialVersionUID = 1L;

  /** Takes a message that names the limit, and what the user can do instead. */
  public LimitException(String message) {
    super(message);
  }
}
