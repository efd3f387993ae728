//! The output that Moodle's Virtual Programming Lab reads.

use std::ops::RangeInclusive;

use super::feedback;
use crate::grading::{Exercise, Mark};
use crate::report::Style;
use crate::text::Lang;
use crate::text::words::decimal;

/// `scale` is the activity's own, from `VPL_GRADEMIN` to `VPL_GRADEMAX`. A grade that needs review is not proposed.
pub(crate) fn report(style: Style, exercise: &Exercise, mark: &Mark, scale: &RangeInclusive<f64>) -> String {
    let grade = mark.on_scale(scale);
    // Behind `>`, a line is literal. The markers are broken too, in case a reader looks for them anywhere in a line.
    let literal = |line: &str| {
        format!(
            ">{}\n",
            line.replace(":=>>", ":= >>")
                .replace("--|>", "-- |>")
                .replace("<|--", "<| --")
        )
    };
    let comments: String = feedback::body(style, exercise, mark).lines().map(literal).collect();
    let title = feedback::grade_line(style.lang, mark, scale);
    let proposal = if mark.needs_review() {
        String::new()
    } else {
        format!("Grade :=>> {}\n", decimal(Lang::En, grade, 2))
    };
    format!("<|--\n-{title}\n{comments}--|>\n{proposal}")
}
