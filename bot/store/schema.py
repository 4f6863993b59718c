"""The tables. A released migration is never edited or renamed: add another below it."""

from sqlite_utils import Database, Migrations

migrations = Migrations("logrobot")


@migrations()
def first_tables(db: Database) -> None:
    db.executescript("""
        CREATE TABLE facts (name TEXT PRIMARY KEY, value TEXT NOT NULL);

        CREATE TABLE channels (
            name TEXT PRIMARY KEY, kind TEXT NOT NULL, contact TEXT NOT NULL DEFAULT '', horizon_at TEXT NOT NULL,
            drained_at TEXT, failing_at TEXT, error TEXT NOT NULL DEFAULT '', resting_until TEXT,
            paused_until TEXT, send_error TEXT NOT NULL DEFAULT '', in_use INTEGER NOT NULL DEFAULT 1);
        CREATE TABLE cursors (channel TEXT, name TEXT, value TEXT NOT NULL, PRIMARY KEY (channel, name));

        CREATE TABLE messages (
            id INTEGER PRIMARY KEY, channel TEXT NOT NULL, kind TEXT NOT NULL, key TEXT NOT NULL,
            received_at TEXT NOT NULL, stored_at TEXT NOT NULL, sender TEXT NOT NULL, sender_name TEXT NOT NULL,
            chat TEXT NOT NULL, ref TEXT NOT NULL, text TEXT NOT NULL, fault TEXT NOT NULL,
            for_robot INTEGER NOT NULL, backlog INTEGER NOT NULL, forwarded_from TEXT NOT NULL, forwarded_at TEXT,
            contest TEXT NOT NULL DEFAULT '', day TEXT, paper INTEGER NOT NULL DEFAULT 0, assigned_by INTEGER,
            state TEXT NOT NULL DEFAULT 'new', attempts INTEGER NOT NULL DEFAULT 0,
            subject TEXT NOT NULL DEFAULT '', note TEXT NOT NULL DEFAULT '', answer TEXT NOT NULL DEFAULT '',
            candidates TEXT NOT NULL DEFAULT '', calls TEXT NOT NULL DEFAULT '',
            UNIQUE (channel, key));
        CREATE INDEX messages_state ON messages (state, received_at);
        CREATE INDEX messages_sender ON messages (sender, received_at);
        CREATE TABLE files (message_id INTEGER NOT NULL REFERENCES messages, name TEXT NOT NULL, content BLOB NOT NULL);
        CREATE INDEX files_message ON files (message_id);

        CREATE TABLE stages (
            id INTEGER PRIMARY KEY, contest TEXT NOT NULL, day TEXT NOT NULL, rules TEXT NOT NULL, roster TEXT,
            state TEXT NOT NULL DEFAULT 'open', revision INTEGER NOT NULL DEFAULT 0, stale INTEGER NOT NULL DEFAULT 1,
            announced_at TEXT, final_at TEXT, protocol_reminder_at TEXT,
            listed_at TEXT, listed_revision INTEGER, reminded_revision INTEGER,
            UNIQUE (contest, day));

        CREATE TABLE reports (
            id INTEGER PRIMARY KEY, stage_id INTEGER NOT NULL REFERENCES stages,
            message_id INTEGER NOT NULL REFERENCES messages, call TEXT NOT NULL, group_name TEXT,
            format TEXT NOT NULL, part TEXT NOT NULL, source TEXT NOT NULL, received_at TEXT NOT NULL,
            kind TEXT NOT NULL, sender TEXT NOT NULL, contact TEXT NOT NULL, via TEXT NOT NULL, code TEXT NOT NULL,
            held INTEGER NOT NULL, checklog INTEGER NOT NULL, paper INTEGER NOT NULL, assigned_by INTEGER,
            qsos INTEGER, bands TEXT NOT NULL, claimed_score NUMERIC, status TEXT NOT NULL);
        CREATE INDEX reports_stage ON reports (stage_id, call);
        CREATE INDEX reports_call ON reports (call, received_at);
        CREATE INDEX reports_sender ON reports (sender, received_at);
        CREATE INDEX reports_code ON reports (code);
        CREATE INDEX reports_status ON reports (status, stage_id);
        CREATE TABLE report_texts (report_id INTEGER PRIMARY KEY REFERENCES reports, text TEXT NOT NULL);

        CREATE TABLE results (
            stage_id INTEGER PRIMARY KEY REFERENCES stages, summary TEXT NOT NULL, detail TEXT NOT NULL);

        CREATE TABLE decisions (
            id INTEGER PRIMARY KEY, stage_id INTEGER REFERENCES stages, made_at TEXT NOT NULL, who TEXT NOT NULL,
            kind TEXT NOT NULL, call TEXT NOT NULL, target INTEGER, value TEXT NOT NULL, why TEXT NOT NULL);
        CREATE INDEX decisions_stage ON decisions (stage_id);

        CREATE TABLE protests (
            id INTEGER PRIMARY KEY, stage_id INTEGER NOT NULL REFERENCES stages,
            message_id INTEGER NOT NULL REFERENCES messages, call TEXT NOT NULL, text TEXT NOT NULL,
            received_at TEXT NOT NULL, contact TEXT NOT NULL, via TEXT NOT NULL);
        CREATE TABLE entry_notices (
            stage_id INTEGER NOT NULL REFERENCES stages, call TEXT NOT NULL, received_at TEXT NOT NULL,
            PRIMARY KEY (stage_id, call));

        CREATE TABLE letters (
            id INTEGER PRIMARY KEY, key TEXT NOT NULL UNIQUE, uid TEXT NOT NULL UNIQUE, purpose TEXT NOT NULL,
            address TEXT NOT NULL, via TEXT NOT NULL, subject TEXT NOT NULL, text TEXT NOT NULL,
            short_text TEXT NOT NULL, reply_to TEXT NOT NULL, refs TEXT NOT NULL, thread TEXT NOT NULL,
            queued_at TEXT NOT NULL, expires_at TEXT, state TEXT NOT NULL DEFAULT 'waiting',
            attempts INTEGER NOT NULL DEFAULT 0, retry_at TEXT, error TEXT NOT NULL DEFAULT '',
            sent_by TEXT, sent_at TEXT);
        CREATE INDEX letters_state ON letters (state);
        CREATE INDEX letters_sent ON letters (sent_by, sent_at);
        CREATE INDEX letters_purpose ON letters (purpose, queued_at);
        CREATE INDEX letters_thread ON letters (thread);
        CREATE TABLE letter_files (
            letter_id INTEGER NOT NULL REFERENCES letters, name TEXT NOT NULL, content BLOB NOT NULL);
        CREATE INDEX letter_files_letter ON letter_files (letter_id);

        CREATE TABLE judges (login TEXT PRIMARY KEY, name TEXT NOT NULL, password_hash TEXT NOT NULL);
        CREATE TABLE judge_sessions (
            token_hash TEXT PRIMARY KEY, login TEXT NOT NULL REFERENCES judges ON DELETE CASCADE,
            valid_until TEXT NOT NULL);
    """)
