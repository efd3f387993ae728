//! How each pupil stands on each exercise. A name has its best grade, so that nobody can lower another's.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::grading::Status;
use crate::serve::names::identity;
use crate::serve::refusal::Refusal;
use crate::serve::site::Site;
use crate::serve::store::ListedSubmission;
use crate::text::words::natural_order;
use crate::workbench::Offered;

/// So many hand-ins with no pass are a sign of being stuck.
const STUCK_AFTER: usize = 3;

pub(super) struct Standing {
    pub(super) name: String,
    /// By exercise.
    efforts: FxHashMap<String, Effort>,
}

/// One pupil's hand-ins on one exercise, newest first. There is at least one, and none is void.
pub(super) struct Effort {
    pub(super) tries: Vec<ListedSubmission>,
    /// Whether the class has a list, so that a typed name is in doubt.
    expects_proof: bool,
    /// Whether the class has a list, and this name is not on it.
    is_unlisted: bool,
}

/// For everyone on the class list, and everyone else who has handed in, by name.
pub(super) async fn standings(site: &Site) -> Result<Vec<Standing>, Refusal> {
    let (rows, listed) = (site.store.list(i64::MAX, i64::MAX).await?, site.class_list.pupils());
    let blank = |name: &String| Standing {
        name: name.clone(),
        efforts: FxHashMap::default(),
    };
    let mut all: BTreeMap<_, _> = listed
        .iter()
        .map(|pupil| (identity(&pupil.name), blank(&pupil.name)))
        .collect();
    let on_the_list: FxHashSet<_> = all.keys().cloned().collect();
    for row in rows.into_iter().filter(|row| !row.void) {
        let standing = all.entry(row.who.clone()).or_insert_with(|| blank(&row.student));
        let fresh = Effort {
            tries: Vec::new(),
            expects_proof: !listed.is_empty(),
            is_unlisted: !listed.is_empty() && !on_the_list.contains(&row.who),
        };
        standing
            .efforts
            .entry(row.exercise.clone())
            .or_insert(fresh)
            .tries
            .push(row);
    }
    let mut standings: Vec<_> = all.into_values().collect();
    standings.sort_by_cached_key(|standing| natural_order(&standing.name));
    Ok(standings)
}

impl Standing {
    pub(super) fn on(&self, offered: &Offered) -> Option<&Effort> {
        self.efforts.get(&offered.id)
    }
}

impl Effort {
    /// The earliest of the best, and one with a code before one without.
    pub(super) fn best(&self) -> &ListedSubmission {
        let worth = |row: &ListedSubmission| row.grade.unwrap_or(-1.0);
        let best = self
            .tries
            .iter()
            .max_by(|one, other| worth(one).total_cmp(&worth(other)).then(one.proved.cmp(&other.proved)));
        best.expect("an effort has a try")
    }

    pub(super) fn has_passed(&self) -> bool {
        self.tries.iter().any(|row| row.verdict == Some(Status::Pass))
    }

    pub(super) fn is_stuck(&self) -> bool {
        self.tries.len() >= STUCK_AFTER && !self.has_passed()
    }

    /// Whether the grade may yet change, or was earned under a name that was only typed or is no longer listed.
    pub(super) fn needs_review(&self, max_grade: f64) -> bool {
        let best = self.best();
        let is_open = |row: &ListedSubmission| row.provisional || row.verdict.is_none();
        is_open(best)
            || (best.grade != Some(max_grade) && self.tries.iter().any(is_open))
            || (self.expects_proof && !best.proved)
            || self.is_unlisted
    }
}
