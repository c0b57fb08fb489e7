-- For H2 and PostgreSQL alike. Never change this file: add another, and list it in Schema.java.

-- What only one session may hold at a time. The primary key is what makes that true, also in a cluster.
CREATE TABLE lease (
    -- An address, a prefix, or one of the places that Simultaneous-Use gives a user, like "2 alice".
    resource      VARCHAR(1100) PRIMARY KEY,
    -- The pool's name and kind, like "main IPV4". It is empty for a place, and for an address that no pool has any more.
    pool          VARCHAR(80) NOT NULL,
    -- Empty while it is free.
    session_id    VARCHAR(1024) NOT NULL,
    -- The session's start in milliseconds since 1970, which tells it from another with the same id.
    started       BIGINT NOT NULL,
    user_name     VARCHAR(1024) NOT NULL,
    -- Since when the adapter has not known the session, or 0.
    unknown_since BIGINT NOT NULL
);

CREATE INDEX lease_session ON lease (session_id, pool);
