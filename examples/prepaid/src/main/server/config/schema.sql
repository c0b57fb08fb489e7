-- H2 runs this for each new connection, so each statement does nothing the second time.
-- The balance is in octets, and includes those that are reserved.
CREATE TABLE IF NOT EXISTS account (subscriber VARCHAR PRIMARY KEY, balance BIGINT)
AS VALUES ('15550100', 1500000);

CREATE TABLE IF NOT EXISTS reservation (
    session_id VARCHAR, rating_group BIGINT, subscriber VARCHAR REFERENCES account, octets BIGINT,
    expires TIMESTAMP WITH TIME ZONE, PRIMARY KEY (session_id, rating_group));
