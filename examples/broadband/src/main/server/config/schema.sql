-- H2 runs this for each new connection, so each statement does nothing the second time.
CREATE TABLE IF NOT EXISTS subscriber (
    name VARCHAR PRIMARY KEY, password VARCHAR, full_rate VARCHAR, slow_rate VARCHAR, quota BIGINT)
AS VALUES
    ('alice', '{nt}3e057cd123205aa168af5f121716b335', '20M/100M', '1M/1M', 1000000000),
    ('bob', '{crypt}$5$pepper42$vqyxz07lxB.Pd7EuO587MfMzV6337Y2q8rDgItUocn8', '10M/50M', '1M/1M', 1000000000);

-- The address pool. An address is free when its lease has expired.
CREATE TABLE IF NOT EXISTS lease (
    address VARCHAR PRIMARY KEY, expires TIMESTAMP WITH TIME ZONE, session_id VARCHAR, name VARCHAR, rate VARCHAR)
AS SELECT '100.64.0.' || X, TIMESTAMP '2000-01-01 00:00:00', NULL, NULL, NULL FROM SYSTEM_RANGE(1, 254);

CREATE TABLE IF NOT EXISTS traffic (
    name VARCHAR, session_id VARCHAR, octets BIGINT, started DATE DEFAULT CURRENT_DATE, PRIMARY KEY (name, session_id));
