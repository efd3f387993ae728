//! Changes whole words and lines. Most changes to bytes stop at a parser's first check, and would reach no engine.

use std::ops::Range;

const NUMBERS: [&str; 12] = [
    "0",
    "1",
    "-1",
    "2",
    "60",
    "255",
    "1000",
    "32767",
    "-32768",
    "65535",
    "2147483647",
    "-2147483647",
];

/// Declares a target, with [`mutate`] as its mutator.
#[macro_export]
macro_rules! target {
    ($read:expr) => {
        libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
            $read(bytes);
        });
        libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
            $crate::mutate(data, size, most, seed)
        });
    };
}

/// Changes the first `size` bytes of `data`, and gives their new number.
pub fn mutate(data: &mut [u8], size: usize, most: usize, seed: u32) -> usize {
    let mut random = fastrand::Rng::with_seed(seed.into());
    let mut text = data[..size].to_vec();
    if random.u8(..3) == 0 || change(&mut text, &mut random).is_none() || text.len() > most {
        return libfuzzer_sys::fuzzer_mutate(data, size, most);
    }
    data[..text.len()].copy_from_slice(&text);
    text.len()
}

fn change(text: &mut Vec<u8>, random: &mut fastrand::Rng) -> Option<()> {
    let words = runs(text, |byte| {
        byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
    });
    let phrases = runs(text, |byte| !byte.is_ascii_whitespace());
    let lines = runs(text, |byte| byte != b'\n');
    let kind = random.u8(..6);
    let mut pick = |ranges: &[Range<usize>]| random.choice(ranges).cloned();
    let (place, new) = match kind {
        0 | 1 => (pick(&words)?, text[pick(&words)?].to_vec()),
        2 => (pick(&phrases)?, text[pick(&phrases)?].to_vec()),
        3 => {
            let numbers = runs(text, |byte| byte.is_ascii_digit());
            (pick(&numbers)?, random.choice(NUMBERS)?.into())
        }
        4 => (pick(&lines)?, Vec::new()),
        _ => {
            let end = pick(&lines)?.end;
            (end..end, [b"\n", &text[pick(&lines)?]].concat())
        }
    };
    text.splice(place, new);
    Some(())
}

/// Where the longest runs of such bytes are.
fn runs(text: &[u8], belongs: impl Fn(u8) -> bool) -> Vec<Range<usize>> {
    let mut runs = Vec::new();
    let mut start = 0;
    for run in text.chunk_by(|&one, &other| belongs(one) == belongs(other)) {
        if belongs(run[0]) {
            runs.push(start..start + run.len());
        }
        start += run.len();
    }
    runs
}
