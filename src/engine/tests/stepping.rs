//! The workbench steps through code that is lowered anew, with marks. It must tell the run that `run` tells.

use super::small_programs::Sample;
use crate::engine::{Deed, Ending, Event, Happening, Limits, Outcome, Script, Task, Tosses};
use crate::ir::Marks;

#[test]
fn stepping_tells_the_same_run() {
    let mut compared = 0;
    for seed in 0..1500 {
        let sample = if seed % 3 == 0 {
            Sample::searching(seed)
        } else {
            Sample::numbered(seed)
        };
        let (program, world, goal) = sample.compile();
        let task = Task {
            program: &program,
            world: &world,
            goal: Some(&goal),
        };
        let marked = program.with_marks(Marks::All).unwrap();
        let moments = Task {
            program: &marked,
            ..task
        }
        .step_through(&Script::default(), seed, 300);
        let Some(ending @ (Ending::End | Ending::Error(_))) = &moments.ending else {
            continue;
        };
        let trace = task.run(&Tosses::Seeded(seed), 1000, Limits::default());
        assert_eq!(*ending, trace.ending, "{}", sample.text);
        assert_eq!(moments.meets_goal, trace.outcome == Outcome::Pass, "{}", sample.text);
        // Only stepping announces a sensor that stands alone, and only `run` leaps over passes.
        let is_shared = |event: &&Event| !matches!(event.deed, Deed::Noted { .. });
        let stepped = moments.list.iter().filter_map(|moment| match &moment.happening {
            Happening::Did(event) => Some(event),
            _ => None,
        });
        if !trace.events.iter().any(|event| matches!(event.deed, Deed::Skipped(_))) {
            assert!(
                stepped.filter(is_shared).eq(trace.events.iter().filter(is_shared)),
                "{}",
                sample.text
            );
            compared += 1;
        }
    }
    assert!(compared > 500, "only {compared} runs were compared");
}
