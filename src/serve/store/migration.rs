//! Brings a database to the current format. Each step is one transaction, so a kill leaves the format before it.

use rusqlite::Connection;

use crate::serve::names::identity;

/// Marks the file as ours: "R2CS".
const APPLICATION_ID: i32 = 0x5232_4353;

/// The format's version is the number of these that have been applied. Only ever add to the end.
const MIGRATIONS: [fn(&Connection) -> rusqlite::Result<()>; 2] = [submissions, class_list];

fn submissions(db: &Connection) -> rusqlite::Result<()> {
    db.execute_batch(
        "CREATE TABLE submissions (
            id INTEGER PRIMARY KEY,
            receipt TEXT NOT NULL UNIQUE,
            exercise TEXT NOT NULL,
            student TEXT NOT NULL,
            file TEXT NOT NULL,
            program BLOB NOT NULL,
            received TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ')),
            verdict TEXT,
            grade REAL,
            edition INTEGER,
            provisional INTEGER NOT NULL DEFAULT 0
        ) STRICT;
        CREATE INDEX unmarked ON submissions (id) WHERE verdict IS NULL;",
    )
}

/// `who` is the same for all spellings of a name. `failure` is null where the mark is to be worked out again.
fn class_list(db: &Connection) -> rusqlite::Result<()> {
    db.execute_batch(
        "ALTER TABLE submissions ADD COLUMN who TEXT NOT NULL DEFAULT '';
        ALTER TABLE submissions ADD COLUMN proved INTEGER NOT NULL DEFAULT 0;
        ALTER TABLE submissions ADD COLUMN void INTEGER NOT NULL DEFAULT 0;
        ALTER TABLE submissions ADD COLUMN failure TEXT;
        CREATE TABLE pupils (name TEXT NOT NULL, code TEXT NOT NULL UNIQUE, token TEXT NOT NULL UNIQUE) STRICT;",
    )?;
    let mut select = db.prepare("SELECT id, student FROM submissions")?;
    let rows: Vec<(i64, String)> = select.query_map([], |row| row.try_into())?.collect::<Result<_, _>>()?;
    let mut update = db.prepare("UPDATE submissions SET who = ? WHERE id = ?")?;
    for (id, student) in rows {
        update.execute((identity(&student), id))?;
    }
    db.execute_batch(
        "DROP INDEX unmarked;
        CREATE INDEX unmarked ON submissions (id) WHERE verdict IS NULL OR failure IS NULL;
        CREATE INDEX by_pupil ON submissions (who, exercise);",
    )
}

/// Returns `false`, changing nothing, if the format is not one that is known here.
pub(super) fn migrate(connection: &mut Connection) -> rusqlite::Result<bool> {
    let pragma = |name| connection.pragma_query_value(None, name, |row| row.get::<_, i32>(0));
    let (version, is_empty) = (pragma("user_version")? as usize, pragma("schema_version")? == 0);
    if version > MIGRATIONS.len() || (pragma("application_id")? != APPLICATION_ID && !is_empty) {
        return Ok(false);
    }
    connection.execute_batch("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;")?;
    for (applied, migration) in (1..).zip(MIGRATIONS).skip(version) {
        let transaction = connection.transaction()?;
        migration(&transaction)?;
        transaction.execute_batch(&format!(
            "PRAGMA user_version = {applied}; PRAGMA application_id = {APPLICATION_ID};"
        ))?;
        transaction.commit()?;
    }
    Ok(true)
}
