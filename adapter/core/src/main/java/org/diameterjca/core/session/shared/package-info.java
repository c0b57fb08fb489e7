/**
 * Sessions in a key-value store that several nodes share. Internal: its classes may change in any release; the stored
 * format stays.
 *
 * <p>In format 2, a value is "2" and then fields, with a space before each. In a field, "%", the characters up to the
 * space, and surrogates are "%" and four hexadecimal digits. Times are milliseconds since 1970, and the largest long is
 * never. The keys are:
 *
 * <ul>
 *   <li>{@code session/DIGEST}: the fields of {@code SessionEntry.format}. The digest is the first 16 octets of the
 *       Session-Id's SHA-256, in Base64url.
 *   <li>{@code journal/MEMBER/SLOT}: the entry's number, then {@code IndexedSession.fields} for each change
 *   <li>{@code members}: the fields of {@code MembershipTable.format}
 *   <li>{@code hosts}, {@code listeners}: the names of the members, and of the methods that receive session ends
 *   <li>{@code state/HOST}: that member's Origin-State-Id
 *   <li>{@code mail/MEMBER}: requests and results for that member, each a {@code ClusterRequestForwarder.Envelope}
 * </ul>
 *
 * <p>Format 1 has "1" for "2", and other fields in sessions and in {@code members}, which their classes still read. Its
 * indexes under {@code user/}, {@code client/}, {@code due/} and {@code swept} are removed by the first scan.
 */
@NullMarked
package org.diameterjca.core.session.shared;

import org.jspecify.annotations.NullMarked;
