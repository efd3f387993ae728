//! Writes small random programs that use all of the language.

use crate::random::Random;
use crate::text::words::joined;

pub(super) struct Writer {
    random: Random,
    pub(super) draws: bool,
    /// Only then does it draw, since the interpreter follows every path through a reaction.
    is_in_first_step: bool,
}

const DECLARATIONS: &str = "input: [tick, a(X: 0..2), sense(E, D, T, S, D1, D2)],
output: [o(X), say(X), a_move(X), b_move(X), turn(X), finish],
signal: [p, q(X)], t_signal: [t, r(X)], var: [n, k]";

impl Writer {
    pub(super) fn new(seed: u64) -> Self {
        Self {
            random: Random::seeded(seed),
            draws: true,
            is_in_first_step: false,
        }
    }

    fn pick<'t>(&mut self, among: &[&'t str]) -> &'t str {
        among[self.random.below(among.len())]
    }

    fn some(&mut self, most: usize, mut write: impl FnMut(&mut Self) -> String) -> Vec<String> {
        (0..self.random.below(most + 1)).map(|_| write(self)).collect()
    }

    /// `is_for_a_map` chooses the input that has fields.
    pub(super) fn program(&mut self, is_for_a_map: bool) -> String {
        let mut text = String::new();
        for number in 0..=self.random.below(2) {
            let unused = if is_for_a_map {
                ", a(X: 0..2)"
            } else {
                ", sense(E, D, T, S, D1, D2)"
            };
            let mut parts = vec![
                DECLARATIONS.replace(unused, ""),
                format!("initially: {}", self.actions(&[])),
            ];
            parts.push(format!("box b: [{}]", self.rule(is_for_a_map)));
            if number == 0 || self.random.coin() {
                let handler = self.actions(&["X"]).replacen(
                    '[',
                    self.pick(&["[activate(rules), ", "[activate(rules), ", "["]),
                    1,
                );
                parts.push(format!("on_exception: [e(X) ===> {handler}]"));
            }
            parts.push(self.rule(is_for_a_map));
            parts.extend(self.some(3, |writer| writer.rule(is_for_a_map)));
            text += &format!("module m{number}: [\n{}\n].\n", parts.join(",\n"));
        }
        let drops = self.some(3, |writer| {
            let pair = writer.pick(&[
                "a_move suppress b_move",
                "o inhibit a_move",
                "o supress say",
                "b_move inhibit finish",
            ]);
            format!("{pair} for {}.\n", writer.random.below(3))
        });
        text + "environment:-subsumption.\n" + &drops.concat()
    }

    fn rule(&mut self, is_for_a_map: bool) -> String {
        let valued = if is_for_a_map {
            "sense(E, D, T, S, D1, D2)"
        } else {
            "a(X)"
        };
        let external = self.pick(&["tick", "tick", valued, valued, "", ""]);
        let internal = match self.pick(&["", "", "", "", "#[p]", "#[p]", "#[q(Y)]", "#[p, t]"]) {
            "" if external.is_empty() => self.pick(&["[t]", "[r(N)]"]),
            other => other,
        };
        let trigger = format!("{external}{internal}");
        let fields: Vec<_> = trigger
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| word.starts_with(char::is_uppercase))
            .collect();
        self.is_in_first_step = !external.is_empty();
        let body = self.body(&fields);
        self.is_in_first_step = false;
        format!("{trigger} ===> {body}")
    }

    fn body(&mut self, fields: &[&str]) -> String {
        if self.random.coin() && !fields.contains(&"N") {
            return self.actions(fields);
        }
        let mut branches = vec![self.branch(fields)];
        branches.extend(self.some(1, |writer| writer.branch(fields)));
        branches.extend(self.some(1, |writer| format!("else ---> {}", writer.actions(&[]))));
        format!("case [\n{}]", branches.join(",\n"))
    }

    fn branch(&mut self, fields: &[&str]) -> String {
        let sign = self.pick(&["=", "<>", "<", "<=", ">", ">="]);
        if fields.contains(&"N") {
            return format!(
                "N {sign} {} ---> {}",
                self.pick(&["1", "25", "33", "100"]),
                self.actions(&[])
            );
        }
        let more = self.pick(&["", "", " & n < 2"]);
        format!(
            "{} {sign} {}{more} ---> {}",
            self.number(fields),
            self.pick(&["0", "1", "k"]),
            self.actions(fields)
        )
    }

    fn number(&mut self, fields: &[&str]) -> String {
        let plain = self.pick(&["0", "1", "2", "n", "k"]);
        if fields.is_empty() || self.random.below(4) == 0 {
            plain
        } else {
            self.pick(fields)
        }
        .to_owned()
    }

    fn actions(&mut self, fields: &[&str]) -> String {
        let mut actions = self.some(3, |writer| writer.action(fields));
        let mut targets = Vec::new();
        actions.retain(|action| {
            let target = action.replace("deactivate", "activate")[..4].to_owned();
            let is_new = action.starts_with("emit") || !targets.contains(&target);
            targets.push(target);
            is_new
        });
        format!("[{}]", joined(actions, ", "))
    }

    fn action(&mut self, fields: &[&str]) -> String {
        let number = self.number(fields);
        let way = self.pick(&["forward", "forward", "back", "stop"]);
        match self.random.below(20) {
            0 | 1 => "up(p)".to_owned(),
            2 => format!("up(q({number}))"),
            3 | 4 => "up(t)".to_owned(),
            5 | 6 if self.draws && self.is_in_first_step => {
                // One draw keeps the interpreter's states few.
                self.draws = false;
                "random(R), up(r(R))".to_owned()
            }
            7 => format!("n := {number}"),
            8 => self
                .pick(&[
                    "n := n + 1 - (n + 1) / 3 * 3",
                    "k := 1 - k",
                    "k := 2 / (n + 1)",
                    "k := 2 / (n - 1)",
                ])
                .to_owned(),
            9 => format!("raise(e({number}))"),
            10 => self.pick(&["activate(b)", "activate(b)", "deactivate(b)"]).to_owned(),
            11 | 12 => format!("emit(o({number}))"),
            13 => format!("emit(say({}))", self.pick(&["yes", "no", "1001"])),
            14 | 15 => format!("emit(a_move({way}))"),
            16 => format!("emit(b_move({way}))"),
            17 => "emit(finish)".to_owned(),
            _ => format!("emit(turn({}))", self.pick(&["left", "right", "right", "straight"])),
        }
    }
}
