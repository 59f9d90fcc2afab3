//! Messages, events and the outbox, in SQLite or PostgreSQL.
