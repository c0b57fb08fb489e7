-- For H2 and PostgreSQL alike. Never change this file: add another, and list it in Schema.java.

-- A subscriber's records, sessions and totals are all read through this one index, since each index slows accounting.
CREATE INDEX accounting_record_user ON accounting_record (user_name, received DESC);
