package org.centpart.bridge;

import org.centpart.runtime.Monitor;

/** What an operation can tell its host while it runs. */
interface Context extends Monitor {
  /** Hands a batch of results to the host, and waits while the host is behind. */
  void emit(Values batch);
}
