/**
 * What the members of a cluster share through a data grid. Internal: its classes may change in any release; the stored
 * format stays. JCache has no queries, transactions or membership, so all rests on reads and compare-and-set.
 *
 * <p>In format 1, a value is "1" and then fields, with a space before each. In a field, "%", the characters up to the
 * space, and surrogates are "%" and four hexadecimal digits. Times are milliseconds since 1970, and the largest long is
 * never.
 *
 * <p>A digest is the first 16 octets of a text's SHA-256, in Base64url. A lane is the Java hash code of the
 * Session-Id's digest, modulo the number of lanes. A stamp is a second and a counter in base 36, with a dot between. An
 * item is the Session-Id's digest, a dot and a stamp. The keys are:
 *
 * <ul>
 *   <li>{@code session/DIGEST}: a session, with the fields of {@code GridEntry.format} in their order
 *   <li>{@code user/DIGEST/LANE}, {@code client/DIGEST/LANE}, {@code due/SECOND/LANE}: up to 1,024 items, in 256, 1,024
 *       and 256 lanes
 *   <li>{@code client/DIGEST/state}: the Origin-State-Id for which the NAS's sessions were last checked
 *   <li>{@code swept}: the last second whose timers were read again
 *   <li>{@code hosts}: the members' names
 *   <li>{@code members}: the fields of {@code MembershipTable.format}
 *   <li>{@code forwarder/MEMBER}: requests and results for that member, each a value of {@code
 * ClusterRequestForwarder.Envelope} in one field </ul>
 */
@NullMarked
package org.diameterjca.jcache.grid;

import org.jspecify.annotations.NullMarked;
