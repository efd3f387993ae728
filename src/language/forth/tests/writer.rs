//! Writes random programs whose word MAIN takes three flags. Most keep their stacks in order, and some do not.

use crate::random::Random;

const DATA: &str = "VARIABLE X  VARIABLE Y  5 Y !
CREATE ROW 3 , -4 , 300 , 0 , 9 ,  CREATE BYTES 1 C, 200 C, 7 C, 0 C,
CREATE RAMP 10 , 20 , -30 , 40 ,  VARIABLE POINTER  ROW POINTER !
: PAIR CREATE , , DOES> 2@ - ;  8 3 PAIR GAP
";

const NUMBERS: [&str; 16] = [
    "0", "1", "2", "3", "-1", "-7", "5", "15", "16", "100", "255", "256", "1000", "32767", "-32768", "$F0F",
];
const UNARY: [&str; 16] = [
    "1+",
    "NEGATE",
    "ABS",
    "INVERT",
    "0=",
    "0<",
    "2/",
    "2*",
    "DUP *",
    "7 AND",
    "3 MOD",
    "DUP +",
    "?DUP IF 1+ ELSE 9 THEN",
    ">R R@ R> XOR 1+",
    "3 AND CELLS RAMP + @",
    "3 AND BYTES + C@",
];
const BINARY: [&str; 24] = [
    "+",
    "-",
    "*",
    "AND",
    "OR",
    "XOR",
    "MIN",
    "MAX",
    "=",
    "<",
    "U<",
    "LSHIFT",
    "RSHIFT",
    "1 OR /",
    "1 OR MOD",
    "SWAP -",
    "NIP",
    "TUCK - +",
    "2DUP < IF SWAP THEN -",
    "M* XOR",
    "UM* +",
    "1000 */",
    "0 SWAP WITHIN",
    "2>R 2R> 1 PICK - NIP",
];
const SINKS: [&str; 14] = [
    ".",
    ".",
    ".",
    "U.",
    "4 .R",
    "X !",
    "Y !",
    "X +!",
    "X C!",
    "ROW CELL+ !",
    "BYTES 1+ C!",
    "31 AND 64 + EMIT",
    "DROP",
    "BYTES 4 ROT FILL",
];
const RISKS: [&str; 12] = [
    "100 SWAP / .",
    "300 7 */ .",
    "CELLS ROW + @ .",
    "7 AND BYTES + 1 SWAP C!",
    "7 AND POINTER @ + @ .",
    "0< ABORT\" negative\"",
    "1 AND IF DROP THEN",
    "1 AND IF 1 2 THEN DEPTH .",
    "1 AND IF 200 0 DO I LOOP THEN",
    "1 AND IF 1 >R THEN",
    "7 AND POINTER @ + 5 SWAP !",
    "S>D 7 FM/MOD . .",
];

pub(super) struct Writer {
    random: Random,
    /// How many of each kind have been defined.
    functions: usize,
    commands: usize,
    loops: usize,
}

impl Writer {
    pub(super) fn new(seed: u64) -> Self {
        Self {
            random: Random::seeded(seed),
            functions: 0,
            commands: 0,
            loops: 0,
        }
    }

    fn pick(&mut self, choices: &[&'static str]) -> String {
        choices[self.random.below(choices.len())].to_owned()
    }

    pub(super) fn program(&mut self) -> String {
        let mut text = format!("{DATA}VARIABLE A  VARIABLE B\n");
        for _ in 0..self.random.below(4) {
            if self.random.coin() {
                let body = self.function();
                text += &format!(": F{}\n{body} ;\n", self.functions);
                self.functions += 1;
            } else {
                let body = self.statements(2);
                text += &format!(": C{}\n{body};\n", self.commands);
                self.commands += 1;
            }
        }
        text + &format!(
            ": MAIN  3 AND SWAP 9 AND + A !  B !\n{}X @ . ROW CELL+ @ . BYTES @ . ;\n",
            self.statements(3)
        )
    }

    /// Takes one cell and leaves one.
    fn function(&mut self) -> String {
        let (value, binary) = (self.value(1), self.pick(&BINARY));
        match self.random.below(6) {
            0 => format!("7 AND DUP 2 < IF EXIT THEN\nDUP 1- RECURSE SWAP 2 - RECURSE {binary}"),
            1 => format!("DUP 0= IF EXIT THEN DUP X +!\n127 AND 1- RECURSE {value} {binary}"),
            2 => format!("BEGIN DUP 9 U> WHILE 3 RSHIFT REPEAT\nDUP IF 1- {value} SWAP RECURSE {binary} THEN"),
            3 => "1 2 ROT 3 AND 0 ?DO\nTUCK + LOOP -".to_owned(),
            _ => format!("{value} {binary}"),
        }
    }

    fn statements(&mut self, depth: usize) -> String {
        (0..=self.random.below(3))
            .map(|_| self.statement(depth) + "\n")
            .collect()
    }

    fn statement(&mut self, depth: usize) -> String {
        let value = self.value(2);
        match self.random.below(if depth == 0 { 8 } else { 16 }) {
            0 if self.commands > 0 => format!("C{}", self.random.below(self.commands)),
            1 => format!("{value} {}", self.pick(&RISKS)),
            2 => format!("X @ ROW CELL+ @ {value} {} . .", self.pick(&SINKS)),
            3 => format!("{value} {} 3 AND CELLS ROW + !", self.value(1)),
            8 | 9 => format!("{value} IF {}THEN", self.statements(depth - 1)),
            10 => format!(
                "{value} IF {}ELSE {}THEN",
                self.statements(depth - 1),
                self.statements(depth - 1)
            ),
            11 => format!("{value} 3 AND 0 ?DO {}LOOP", self.in_a_loop(depth)),
            12 => format!(
                "0 {value} 7 AND DO {}I 2 = IF LEAVE THEN -3 +LOOP",
                self.in_a_loop(depth)
            ),
            13 => format!("{value} 1 AND FOR {}NEXT", self.in_a_loop(depth)),
            14 => format!("{value} {} 2 0 DO SWAP DUP . LOOP - .", self.value(1)),
            15 => format!("{value} IF S\" yes\" ELSE S\" not so\" THEN TYPE .\" !\""),
            _ => format!("{value} {}", self.pick(&SINKS)),
        }
    }

    fn in_a_loop(&mut self, depth: usize) -> String {
        self.loops += 1;
        let body = self.statements(depth - 1);
        self.loops -= 1;
        body
    }

    fn value(&mut self, depth: usize) -> String {
        match self.random.below(if depth == 0 { 5 } else { 12 }) {
            0 | 1 => self.pick(&NUMBERS),
            2 if self.loops > 0 => "R@".to_owned(),
            2 | 3 => self.pick(&["A @", "A @", "B @"]),
            4 => self.pick(&["X @", "Y @", "X C@", "X 1+ C@", "ROW 3 + @", "GAP", "DEPTH"]),
            5 if self.functions > 0 => format!("{} F{}", self.value(depth - 1), self.random.below(self.functions)),
            5..=7 => format!("{} {}", self.value(depth - 1), self.pick(&UNARY)),
            _ => format!(
                "{} {} {}",
                self.value(depth - 1),
                self.value(depth - 1),
                self.pick(&BINARY)
            ),
        }
    }
}
