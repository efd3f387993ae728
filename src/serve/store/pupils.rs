//! The class list, as it is stored.

use rusqlite::Connection;

use super::Store;
use crate::serve::names::identity;
use crate::serve::refusal::Refusal;

#[derive(Clone)]
pub(in crate::serve) struct Pupil {
    pub(in crate::serve) name: String,
    /// Short, for a child to type.
    pub(in crate::serve) code: String,
    /// Unguessable, for their browser to keep.
    pub(in crate::serve) token: String,
}

pub(super) fn all(db: &Connection) -> rusqlite::Result<Vec<Pupil>> {
    let mut select = db.prepare("SELECT name, code, token FROM pupils ORDER BY rowid")?;
    let pupils = select.query_map([], |row| {
        Ok(Pupil {
            name: row.get(0)?,
            code: row.get(1)?,
            token: row.get(2)?,
        })
    })?;
    pupils.collect()
}

/// Half a change must not be committed with the rest of the batch.
fn roll_back(db: &Connection) {
    let _ = db.execute_batch("ROLLBACK");
}

impl Store {
    /// Their code and their hand-ins go with them.
    pub(in crate::serve) async fn rename_pupil(&self, old: String, new: String) -> Result<(), Refusal> {
        self.ask(move |db| {
            let rename = || {
                db.execute("UPDATE pupils SET name = ? WHERE name = ?", [&new, &old])?;
                let update = "UPDATE submissions SET student = ?, who = ? WHERE who = ?";
                db.execute(update, [&new, &identity(&new), &identity(&old)]).map(drop)
            };
            rename().inspect_err(|_| roll_back(db))
        })
        .await
    }

    pub(in crate::serve) async fn replace_pupils(&self, pupils: Vec<Pupil>) -> Result<(), Refusal> {
        self.ask(move |db| {
            let fill = || {
                db.execute("DELETE FROM pupils", [])?;
                for Pupil { name, code, token } in &pupils {
                    db.prepare_cached("INSERT INTO pupils VALUES (?, ?, ?)")?
                        .execute([name, code, token])?;
                }
                Ok(())
            };
            fill().inspect_err(|_| roll_back(db))
        })
        .await
    }
}
