/**
 * JUnit 5 tests that the author of a plugin inherits. Extend the contract of the plugin's kind, and give its name:
 *
 * <pre>{@code
 * class CompactTest extends DiscretizationContract {
 *     CompactTest() {
 *         super("compact");
 *     }
 * }
 * }</pre>
 *
 * <p>The plugin is found as in a real run, through its services file. Problems that it objects to are skipped.
 */
@NullMarked
package org.taugrid.testkit;

import org.jspecify.annotations.NullMarked;
