/**
 * All that R calls. A {@link org.centpart.bridge.Job} takes named numbers and strings, runs one
 * operation on a thread of its own, and hands back named numbers and strings.
 *
 * <p>A class belongs here if it decodes arguments or encodes results. It may use every other
 * package, and none may use it.
 */
package org.centpart.bridge;
