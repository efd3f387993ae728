//! What a controller answers to every reading, or to every pair of them.

use super::RunError;

/// How many values a reading has.
pub(crate) const READINGS: usize = 256;

pub(crate) struct Surface {
    /// One or two.
    pub(crate) axes: Vec<SurfaceAxis>,
    /// The last axis runs fastest.
    pub(crate) points: Vec<Response>,
    /// The values of the outputs, for each point in turn.
    pub(crate) answers: Vec<i32>,
    pub(crate) errors: Vec<RunError>,
}

#[derive(Clone, Default)]
pub(crate) struct SurfaceAxis {
    /// Of the variable that the reading goes into.
    pub(crate) name: Option<String>,
    /// Whether the program changes the reading on its way there.
    pub(crate) is_scaled: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Response {
    Answers,
    MissesGoal,
    /// With that one of the surface's errors.
    Fails(usize),
    /// It does not answer soon.
    Unfinished,
}

impl Surface {
    pub(crate) fn readings(&self, point: usize) -> Vec<usize> {
        [point / READINGS, point % READINGS][2 - self.axes.len()..].to_vec()
    }

    /// `None` where the controller fails.
    pub(crate) fn answer(&self, point: usize, output: usize) -> Option<i32> {
        let outputs = self.answers.len() / self.points.len();
        (self.points[point] == Response::Answers).then(|| self.answers[point * outputs + output])
    }
}
