#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    robo2csp::fuzzing::program("rsl", bytes);
});
