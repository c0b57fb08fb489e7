/**
 * Tests beans without an application server, in any test framework. {@link org.diameterjca.testkit.TestNode} runs the
 * beans in memory, {@link org.diameterjca.testkit.TestNas} sends them Diameter or RADIUS requests, and
 * {@link org.diameterjca.testkit.ScriptedServer} answers the requests that they send.
 */
@NullMarked
package org.diameterjca.testkit;

import org.jspecify.annotations.NullMarked;
