//! Makes a witness of the script that any engine gives, by replaying it.

use super::replay::replay;
use crate::engine::{Claim, Ending, Facts, Limits, Script, Task, Tosses, Witness};

/// How much of a witness's run is recorded, before its loop and again in it.
const WITNESS_EVENTS: usize = 300;

impl Witness {
    /// Replays `script`, on `member` if the task's world is a family.
    pub(in crate::engine) fn rebuild(
        task: Task<'_>,
        script: Script,
        member: Option<String>,
        facts: &Facts,
        mut limits: Limits,
    ) -> Self {
        let world = member.as_deref().and_then(|text| task.world.member(text));
        // A replay keeps more than the check did, so a failure that is known in full may take it longer to show.
        if [Claim::CanFail, Claim::CanGoOn, Claim::CanMissGoal]
            .into_iter()
            .any(|claim| facts.is_proved(claim))
        {
            let usual = Limits::default();
            limits.steps = limits.steps.saturating_mul(2).max(usual.steps);
            limits.states = limits.states.max(usual.states);
            limits.depth = limits.depth.max(usual.depth);
        }
        let stops = facts.is_refuted(Claim::CanGoOn);
        let mut trace = task.on_member(world.as_ref().unwrap_or(task.world), |task| {
            replay(task, &Tosses::Scripted(&script), WITNESS_EVENTS, limits, stops)
        });
        if matches!(trace.ending, Ending::Endless(_)) {
            trace.assumes.insert_all(facts.assumes);
        }
        Self { script, member, trace }
    }
}
