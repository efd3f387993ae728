#![no_main]

robo2csp_fuzz::target!(robo2csp::fuzzing::ebnf);
