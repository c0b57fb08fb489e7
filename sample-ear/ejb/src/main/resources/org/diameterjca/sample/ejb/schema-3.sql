-- Prepaid accounts, in octets. For each, balance + used + what its sessions have reserved = paid_in.

CREATE TABLE prepaid_account (
    -- The Subscription-Id of the type END_USER_E164.
    subscriber       VARCHAR(64) PRIMARY KEY,
    paid_in          BIGINT NOT NULL,
    -- Negative if a gateway has let more through than was granted.
    balance          BIGINT NOT NULL,
    used             BIGINT DEFAULT 0 NOT NULL,
    -- The most that one answer grants, and its Validity-Time.
    quota            BIGINT DEFAULT 1000000 NOT NULL,
    validity_seconds INTEGER DEFAULT 300 NOT NULL
);

CREATE TABLE prepaid_reservation (
    subscriber     VARCHAR(64) NOT NULL REFERENCES prepaid_account (subscriber),
    -- SHA-256 of the Session-Id, which may be too long for an index.
    session_key    CHAR(64) NOT NULL,
    session_id     VARCHAR(2048) NOT NULL,
    octets         BIGINT NOT NULL,
    -- Of the last request that was booked, so that one whose commit was in doubt is not booked twice.
    request_number BIGINT NOT NULL,
    -- Milliseconds since 1970. It frees the reservations of sessions that a crash has lost.
    expires        BIGINT NOT NULL,
    PRIMARY KEY (subscriber, session_key)
);

CREATE INDEX prepaid_reservation_session ON prepaid_reservation (session_key);

INSERT INTO prepaid_account (subscriber, paid_in, balance) VALUES ('15550100', 10000000, 10000000);
