package org.centpart.bridge;

/** The work of a job. */
interface Operation {
  /** Returns the result, never null, once every thread that it started has ended. */
  Values run(Values in, Context context);
}
