/**
 * What any long computation needs: random streams, threads, cancellation, checks of the heap, the
 * arrays of a checkpoint, and the exceptions whose messages reach the user.
 *
 * <p>It knows nothing of statistics, and uses no other package of centpart.
 */
package org.centpart.runtime;
