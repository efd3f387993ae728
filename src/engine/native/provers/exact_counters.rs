//! Searches with every counter kept, where one that was left out might overflow too soon to be excused.
//!
//! This is the program as it is written, so nothing is lost. Its states may never run out, but an overflow that comes
//! soon is not far from the start.

use crate::engine::native::exploration::{Extent, explore};
use crate::engine::native::inquiry::Case;
use crate::engine::native::knowledge::Knowledge;
use crate::engine::native::plan::SearchPlan;
use crate::world::Undecided;

pub(super) fn prove(case: Case<'_>, known: &mut Knowledge) -> Result<(), Undecided> {
    if !std::mem::take(&mut known.doubts_counters) {
        return Ok(());
    }
    let plan = SearchPlan {
        code: case.inquiry.code(),
        left_out: None,
        ..SearchPlan::of(case)
    };
    explore(plan, Extent::Whole, known, |known| case.inquiry.is_answered_by(known))
}
