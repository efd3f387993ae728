#![no_main]

robo2csp_fuzz::target!(|bytes| robo2csp::fuzzing::program("fs", bytes));
