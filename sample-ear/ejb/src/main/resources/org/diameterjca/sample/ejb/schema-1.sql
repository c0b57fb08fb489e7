-- For H2 and PostgreSQL alike. Never change this file: add schema-2.sql, and list it in Schema.java.

CREATE TABLE accounting_record (
    -- SHA-256 of the Session-Id, sub-session, type and number (see RecordKey.java): a repeat has the same.
    record_key        CHAR(64) PRIMARY KEY,
    session_id        VARCHAR(512) NOT NULL,
    sub_session_id    NUMERIC(20),
    multi_session_id  VARCHAR(512),
    record_type       VARCHAR(16) NOT NULL,
    record_number     BIGINT NOT NULL,
    origin_host       VARCHAR(512) NOT NULL,
    user_name         VARCHAR(512),
    event_time        TIMESTAMP WITH TIME ZONE,
    session_seconds   BIGINT,
    input_octets      NUMERIC(20),
    output_octets     NUMERIC(20),
    termination_cause VARCHAR(32),
    received          TIMESTAMP WITH TIME ZONE NOT NULL,
    -- The whole request as it came. The text columns are cut to their width.
    message           BYTEA NOT NULL
);

CREATE INDEX accounting_record_session ON accounting_record (session_id);

-- How far each chain of one-time passwords is used.
CREATE TABLE otp_chain (
    -- The algorithm and the password that the users file begins it with.
    chain           VARCHAR(32) PRIMARY KEY,
    sequence_number INTEGER NOT NULL,
    last_used       BIGINT NOT NULL
);

-- The console shows the latest records.
CREATE INDEX accounting_record_received ON accounting_record (received DESC);
