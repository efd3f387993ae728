//! Writes random systems. A name of one lower-case letter is a local, and every agent has a plan for each event.

use crate::random::Random;

const CONSTANTS: [&str; 6] = ["1", "2", "2", "3", "red", "true"];
const NUMBERS: [&str; 9] = ["0", "1", "2", "3", "-1", "a", "a", "total", "flag"];

const FIXED: &str = "library maths:
    twice(a):
        return a + a
    apply(f, a):
        return f(a) + 1

agent Base:
    plans:
        +b p(_) : false : pass
        -b p(_) : false : pass
        +b q(_, _) : false : pass
        -b q(_, _) : false : pass
        -o task(_) : false : pass
        -o main(_) : false : pass
        @old
        +o task(N):
            print('base', N)
    functions:
        size(a):
            if a > 1:
                return 1 + size(a - 2)
            return flag
        work(a):
            return a
";

const RULES: [&str; 6] = [
    "r(X) :- p(X), q(X, _).",
    "r(X) :- q(Y, X), p(Y).",
    "r(2) :- p(1).",
    "s(X, X) :- r(X).",
    "s(X, Y) :- p(X), r(Y).",
    "s(X, 3) :- q(X, X).",
];

const CONTEXTS: [&str; 12] = [
    "p(X)",
    "not p(N)",
    "q(X, Y) and X != Y",
    "p(X) and not q(X, Z) and r(X)",
    "(p(1) or r(X)) and total < 2",
    "(q(X, 1) or p(X)) and X == N",
    "s(X, Y) and Y != 2",
    "s(N, N)",
    "size(3) > 1",
    "flag == 0 or N == 2",
    "has_objective('task(2)') == true",
    "not (p(X) and q(X, X))",
];

pub(super) struct Writer {
    random: Random,
    agents: usize,
    is_in_function: bool,
    /// Whether the first agent waits for the second, which takes fairness to end.
    waits: bool,
}

impl Writer {
    pub(super) fn new(seed: u64) -> Self {
        Self {
            random: Random::seeded(seed),
            agents: [1, 2, 2, 2, 3][seed as usize % 5],
            is_in_function: false,
            waits: seed % 10 == 1,
        }
    }

    fn pick(&mut self, choices: &[&str]) -> String {
        choices[self.random.below(choices.len())].to_owned()
    }

    fn some(&mut self, most: usize, mut part: impl FnMut(&mut Self) -> String) -> String {
        (0..self.random.below(most + 1)).map(|_| part(self)).collect()
    }

    pub(super) fn program(&mut self) -> String {
        let (mut text, mut members) = (FIXED.to_owned(), String::new());
        for number in 0..self.agents {
            let beliefs = self.some(4, |this| format!("        {}.\n", this.fact(&CONSTANTS)))
                + &self.some(3, |this| format!("        {}\n", this.pick(&RULES)));
            let objectives = self.some(1, |this| format!("        task({}).\n", this.pick(&CONSTANTS)));
            let plans = self.some(2, Self::plan);
            self.is_in_function = false;
            let opening = match number {
                0 if self.waits => "            while not flag:\n                pass\n",
                1 if self.waits => "            flag = 1\n",
                _ => "",
            };
            let main = opening.to_owned() + &self.block(3, 2);
            self.is_in_function = true;
            let work = self.block(3, 1);
            text += &format!(
                "agent A{number} extends Base:\n    beliefs:\n{beliefs}    objectives:\n        main(1).\n{objectives}    plans:\n{plans}        +o main(N):\n            a = N\n{main}    functions:\n        work(a):\n{work}            return a\n"
            );
            members += &format!("    agent A{number}\n");
        }
        text + "environment E:\n    total = maths.twice(0)\n    flag = total\n" + &members
    }

    fn plan(&mut self) -> String {
        self.is_in_function = false;
        let trigger = self.pick(&[
            "+o task(N)",
            "+o task(N)",
            "+b p(N)",
            "-b p(N)",
            "+b q(N, N)",
            "-b q(1, N)",
            "-o task(N)",
            "+b p(N)[source(S)]",
        ]);
        let context = if self.random.coin() {
            format!(" {} :", self.pick(&CONTEXTS))
        } else {
            String::new()
        };
        let first = self.pick(&["a = 1", "a = 2", "a = N"]);
        let shown = ["X", "Y", "S"]
            .into_iter()
            .find(|name| format!("{trigger}{context}").contains(name))
            .unwrap_or("N");
        format!(
            "        {trigger}:{context}\n            {first}\n            print({shown})\n{}",
            self.some(1, |this| this.block(3, 0))
        )
    }

    fn fact(&mut self, arguments: &[&str]) -> String {
        match self.random.below(7) {
            0..3 => format!("p({})", self.pick(arguments)),
            3 => format!("p({})[since({})]", self.pick(arguments), self.pick(&["1", "2"])),
            _ => format!("q({}, {})", self.pick(arguments), self.pick(arguments)),
        }
    }

    fn block(&mut self, indent: usize, depth: usize) -> String {
        (0..=self.random.below(3))
            .map(|_| self.statement(indent, depth))
            .collect()
    }

    fn statement(&mut self, indent: usize, depth: usize) -> String {
        let margin = "    ".repeat(indent);
        let header = match self.random.below(if depth == 0 { 1 } else { 12 }) {
            7 => format!("for {} in {}", self.pick(&["a", "a", "total"]), self.list()),
            8 | 9 => format!("if {}", self.condition()),
            10 => {
                let (condition, then) = (self.condition(), self.block(indent + 1, 0));
                format!("if {condition}:\n{then}{margin}{}", self.pick(&["else", "elif total"]))
            }
            11 => {
                let (other, body) = (
                    self.addressee(),
                    self.pick(&["pass", "pass", "total = 1 - total", "flag = 0"]),
                );
                let condition = self.pick(&["not flag", "total == 0", "flag", &format!("not {other}ask_one('p(3)')")]);
                return format!("{margin}while {condition}:\n{margin}    {body}\n");
            }
            _ => return format!("{margin}{}\n", self.simple()),
        };
        format!("{margin}{header}:\n{}", self.block(indent + 1, depth - 1))
    }

    fn addressee(&mut self) -> String {
        if self.random.below(3) == 0 {
            String::new()
        } else {
            format!("A{}.", self.random.below(self.agents))
        }
    }

    fn simple(&mut self) -> String {
        let to = self.addressee();
        match self.random.below(22) {
            0..3 => format!("print({})", self.value()),
            3..6 => format!("{} = {}", self.pick(&["a", "total", "flag"]), self.number(2)),
            6 => self.pick(&["flag = 1", "flag = 1", "print(V)", "print(1 + A0)"]),
            7..10 => format!("{to}add_belief('{}')", self.fact(&["1", "2", "3", "a"])),
            10 | 11 => format!("{to}remove_belief('{}')", self.fact(&["1", "2", "a", "_", "W"])),
            12 => format!("{to}add_objective('task({})')", self.pick(&["1", "2", "a"])),
            13 => format!(
                "{to}remove_objective('{}')",
                self.pick(&["task(_)", "main(_)", "task(a)"])
            ),
            14 => format!(
                "print({to}ask_one('{}'), V)",
                self.pick(&[
                    "p(V)",
                    "r(V)",
                    "s(V, _)",
                    "s(V, V)",
                    "p(_)[source(V)]",
                    "p(V)[since(2)]"
                ])
            ),
            15 => format!(
                "print({to}ask_how('{}'))",
                self.pick(&["+o task(N)", "+b q(1, a)", "-b q(a, _)", "+o task(2)"])
            ),
            16 => format!("{to}add_plan('+o task({}):', 'print(7)')", self.pick(&["1", "M"])),
            17 => format!("{to}remove_plan('{}')", self.pick(&["@old", "+o task(2)", "+b p(_)"])),
            18 if self.is_in_function => format!("return {}", self.number(1)),
            18..21 if !self.is_in_function => format!("{to}work({})", self.pick(&["total", "flag", "1"])),
            _ => format!("print({})", self.pick(&["total", "flag"])),
        }
    }

    fn list(&mut self) -> String {
        match self.random.below(4) {
            0 => format!("[{}, {}]", self.number(1), self.number(0)),
            1 => format!("range({}, 2)", self.pick(&["0", "1", "-1", "2"])),
            _ => format!(
                "{}ask_all('{}')",
                self.addressee(),
                self.pick(&["p(U)", "r(U)", "q(a, U)", "s(_, U)", "s(U, 3)"])
            ),
        }
    }

    fn condition(&mut self) -> String {
        match self.random.below(6) {
            0 => format!(
                "{}ask_one('{}')",
                self.addressee(),
                self.fact(&["1", "2", "a", "_", "V"])
            ),
            1 => format!("{} == {}", self.list(), self.list()),
            2 => format!("{} < {} <= 2", self.number(1), self.number(1)),
            3 => format!("not {} or {}has_objective('task(_)')", self.number(1), self.addressee()),
            _ => format!("{} != {}", self.number(1), self.number(0)),
        }
    }

    fn value(&mut self) -> String {
        match self.random.below(5) {
            0 => self.list(),
            1 => self.condition(),
            2 => format!("{} and {}", self.number(1), self.pick(&["'word'", "''", "A0", "[]"])),
            _ => self.number(2),
        }
    }

    fn number(&mut self, depth: usize) -> String {
        match self.random.below(if depth == 0 { 1 } else { 16 }) {
            5..9 => format!(
                "({} {} {})",
                self.number(depth - 1),
                self.pick(&["+", "-", "*", "+", "-"]),
                self.number(depth - 1)
            ),
            9 => format!(
                "{} {} {}",
                self.number(depth - 1),
                self.pick(&["/", "%"]),
                self.pick(&["2", "-2", "3", "total", "1 * 2147483647"])
            ),
            10 => format!("len({})", self.list()),
            11 => format!("[4, 5, {}][{}]", self.number(0), self.number(depth - 1)),
            12 => format!(
                "maths.apply({}, {})",
                self.pick(&["maths.twice", "size", "A0.size"]),
                self.number(0)
            ),
            13 | 14 if !self.is_in_function => format!("{}work({})", self.addressee(), self.number(depth - 1)),
            _ => self.pick(&NUMBERS),
        }
    }
}
