package org.centpart.runtime;

/** A request that cannot be met. Its message is written for the user, who sees it unchanged. */
public sealed class InputException extends IllegalArgumentException permits LimitException {
  private static final long serialVersionUID = 1L;

  /** Takes a message that names the cause in the user's terms. */
  public InputException(String message) {
    super(message);
  }
}
