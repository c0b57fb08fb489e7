/** Sessions in a database, through JDBC. Internal: its classes may change in any release; its tables stay. */
@NullMarked
package org.diameterjca.jdbc;

import org.jspecify.annotations.NullMarked;
