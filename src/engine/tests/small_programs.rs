//! Programs and goals that, at a small scale, reach overflow and every shortcut.

use crate::generate::Strategy;
use crate::goal::Goal;
use crate::language::Language;
use crate::program::Program;
use crate::scale::Scale;
use crate::testing::{compile, generated, goal, random_sentences, world};
use crate::world::World;

const TINY: Scale = Scale {
    max_int: 60,
    excusing_passes: 6,
    largest_start: 20,
    longest_length: 3,
    longest_reach: 8,
    warm_up: 4,
    first_wait: 2,
    steps_per_proof_step: 1,
    patience: 30,
    shortest_leap: 8,
    first_round: 12,
    dive_length: 6,
};

/// Room for a loop to run a while before it overflows, or before that is excused.
const SMALL: Scale = Scale {
    max_int: 150,
    excusing_passes: 20,
    largest_start: 60,
    first_round: 200,
    ..TINY
};

/// The built-in grammars read `POS A`, which goes up to 359.
const WIDE: Scale = Scale {
    max_int: 400,
    longest_length: 360,
    ..SMALL
};

const YARD: &str = "map:\n 1*\n@  ";

const ROBO: &str = r#"
    program = [ "i =" number ";" ] [ "n =" number ";" ] [ prelude ] loop [ loop | statement ] procedures ;
    prelude = "if (flipCoin) {;" ( statement | loop ) "};" | "flipCoin;" | "repeat(" number ") {;" shift "};" ;
    procedures = "procedure p(k) {;" [ guard ] [ statement ] recursion [ action ] "};procedure q {;" shift "return(i);};procedure names {i = 0 n = 0}" ;
    guard = "if (" ( test | "k" compare number ) ") {;return;};" ;
    recursion = "p(" ( "k + 1" | "k - 2" | "k" ) ");" | "if (" test ") {;p(k + 3);};" ;
    loop = "repeatWhile(" test ") {;" body "};" | "repeatWhile(" chance ") {;" body "};" | "repeat {;" body "};"
         | "repeat {;" body "if (" test ") {;break;};};" | "repeat(" ( number | "n" ) ") {;" body "};" | "p(" number ");" ;
    body = statement [ statement ] [ statement ] ;
    statement = shift | shift | shift | action | action | "if (" test ") {;" ( shift | action | "end;" ) "};"
              | "if (flipCoin) {;" ( shift | action ) "} else {;" action "};" | inner | rare ;
    inner = "repeat(" ( "2" | "3" | "i" ) ") {;" ( shift | action ) "};"
          | "repeatWhile(" ( "frontIsClear" | "flipCoin" ) ") {;forward;" [ shift ] "};"
          | "j = 0;repeatWhile(j <" number ") {;j = j + 1;" [ shift ] "};" ;
    shift = "i = i + 1;" | "i = i - 1;" | "n = n + 1;" | "n = n + 2;" | "n = n - 5;" | "n = n + frontIsClear;" ;
    rare = "n = n * 2;" | "n = n + i;" | "i = 0;" | "n = i / 3;" | "i = i + 9;" | "n = right(i);" | "show(n);" | "q;"
         | "i = n - i;" | "show(i * 3);" | "n = q + n;" | "show(n + 2);" | "n = i + 1;" | "n = n + forward;" ;
    action = "forward(n);" | "forward(n - 4);" | "backward(i);" | "forward;" | "forward;" | "right;" | "right;"
           | "left(i);" | "paintBlack;" | "pickUp;" | "putDown;" ;
    test = variable compare ( number | variable ) | "frontIsClear" | "not frontIsBeacon" | variable | "i / 2 < 40" | "flipCoin" ;
    chance = "flipCoin" | "flipCoin or flipCoin" | "not frontIsBeacon" | "not pickUp" | "flipCoin or i < 3" ;
    variable = "i" | "n" ;
    compare = "<" | ">" | "~=" | "==" | "<=" | ">=" ;
    number = "0" | "1" | "2" | "7" | "-5" | "15" | "40" | "58" | "60" | "-31" ;
"#;

const GODONNIE: &str = r#"
    program = "APRENDER p: k FACA$" [ "PF k$" ] [ "FALAR 9 / k$" ] "SE k" compare number "ENTAO$p [" ( "k + 1" | "k - 2" ) "]$FIM SE$" [ "GD 90$" ] "FIM APRENDER$"
              "CRIAR i =" number "$" [ "CRIAR m = 3$" ] "CRIAR n =" number "$" loop [ loop | statement ] ;
    loop = "ENQUANTO" test "FACA$" body "FIM ENQUANTO$" | "ENQUANTO 1 == 1 FACA$" body "FIM ENQUANTO$"
         | "REPITA" ( number | "n" | "i + 1" ) "VEZES$" body "FIM REPITA$" | "p [" number "]$"
         | "PARA CRIAR m = 0; m <" number "; m = m + 1 FACA$" body "FIM PARA$" ;
    body = statement [ statement ] [ statement ] ;
    statement = shift | shift | action | rare | "SE" test "ENTAO$" ( shift | rare ) [ "SENAO$" action ] "FIM SE$"
              | "PARA CRIAR j = 0; j < 3; j = j + 1 FACA$" shift "FIM PARA$" ;
    shift = "i = i + 1$" | "i = i - 1$" | "n = n + 2$" | "n = n - 5$" | "n = n + DISTANCIA F$" ;
    rare = "n = n * 2$" | "n = n + i$" | "i = 0$" | "FALAR 40 / i$" | "FALAR n$" | "CRIAR m = n$" | "m = m + 1$" | "m = n * 3$" | "FALAR n * 2 / i$" | "p [i]$"
         | "FALAR n * n + 1 / i$" | "FALAR i * 9 - m$" | "ESPERAR n + 1$" ;
    action = "PF n$" | "PF 1$" | "PT i$" | "GD 90$" | "GE 90$" ;
    test = variable compare ( number | variable ) | "DISTANCIA F > 1" | "i / 2 < 40" ;
    variable = "i" | "n" ;
    compare = "<" | ">" | "<>" | "==" | "<=" | ">=" ;
    number = "0" | "1" | "2" | "7" | "15" | "40" | "58" | "60" ;
"#;

const GOALS: &str = r#"
    goal = condition [ ( "and" | "or" ) condition ] [ "$allow(endless)" ] | condition "$allow(endless)" | "allow(endless)" ;
    condition = [ "not" ] ( "at(0,0)" | "at(0,1)" | "visited(1)" | "facing(north)" | "carrying" | "bumped" | "black(0,0)"
              | "steps <= 3" | "steps >= 0" | "said(2)" | "uses(repeat)" | "beacons == 1" ) ;
"#;

/// A first round sees next to nothing here, so the answer is left to the provers that follow it.
const HASTY: Scale = Scale {
    max_int: 400,
    excusing_passes: 4,
    first_round: 2,
    dive_length: 3,
    ..SMALL
};

const HALL: &str = "paint:\n(w,.,0,0)\nmap:\n 1*\n@* ";

const SEARCHES: &str = r#"
    program = [ brush ] [ "n =" small ";" ] search [ search | last ] procedures ;
    search = "repeatWhile(not pickUp) {;" body "};" | "repeat {;" body "};" | "repeatWhile(" test ") {;" body "};"
           | "repeat {;" body "if (" test ") {;" ( "break;" | "end;" ) "};};" | "repeat(2) {;hunt;};" | "go;"
           | "repeat(" ( "3" | "9" ) ") {;" body "};" | "repeatWhile(n > 0) {;" walk "};" ;
    body = [ step ] wander [ step ] ;
    wander = "if (flipCoin) {;" move "} else {;" ( "right;" | "left;" ) [ count ] "};" ;
    move = "forward;" | "forward;" [ count ] | "left;forward;" | "forward(2);" | "if (frontIsClear) {;forward;};" ;
    step = "eatUp;" | "eatUp;" | "pickUp;" | "putDown;" | brush | count | "if (" test ") {;" ( move | "right;" | count | "show(1);" ) "};"
         | "if (" test ") {;" wander "};" | "repeatWhile(frontIsWhite) {;" ( "right;" | "forward;" ) "};"
         | "k = 0;if (leftIsClear) {;k = k + 1;};if (k == 1) {;left;};" ;
    brush = "paintWhite;" | "paintWhite;" | "paintBlack;" | "stopPainting;" ;
    count = "n = n + 1;" | "n = n + 1;" | "m = m + 1;" | "n = n - 1;" | "n = n + eatUp;" ;
    walk = "if (" ( "flipCoin" | "flipCoin and flipCoin" ) ") {;n = n + 1;" [ "right;" ] "} else {;n = n - 1;" [ "forward;" ] "};"
           [ "if (flipCoin) {;" ( "n = (n > 0);" | "n = 2;" | "break;" ) "};" ] ;
    last = "odd(n);odd(n - 1);" | "show(n / 2);" | "left(n);" | "repeat(n) {;forward;};" | "if (n > m) {;show(1);};" | "show(f(6));" | "putDown;" ;
    test = "frontIsWhite" | "not frontIsWhite" | "leftIsBlack" | "frontIsBeacon" | "not frontIsBeacon" | "flipCoin" | "n < 2"
         | "n > m" | "n - n / 2 * 2 == 0" | "frontIsWhite and flipCoin" ;
    procedures = "procedure hunt {;repeat {;if (eatUp) {;return;};" wander "};};"
                 "procedure go {;if (" ( "flipCoin" | "not frontIsBeacon" ) ") {;" ( wander | move ) "go;" ( "backward;" | "show(1);" | "eatUp;" ) "};};"
                 "procedure f(k) {;if (k < 2) {;return(k);};return(f(k - 1) +" ( "f(k - 2)" | "k" ) ");};"
                 "procedure odd(j) {;if (j - j / 3 * 3 < 1) {;right;};};procedure names {n = 0 m = 0}" ;
    small = "0" | "1" | "3" ;
"#;

const SEARCH_GOALS: &str = r#"
    goal = condition [ ( "and" | "or" ) condition ] [ "$allow(endless)" ] | condition "$allow(endless)" | "allow(endless)" ;
    condition = [ "not" ] ( "visited(1)" | "carrying" | "carrying" | "bumped" | "white(1,0)" | "beacon(2,0)" | "beacons == 0"
              | "beacons < 2" | "said(8)" | "uses(putDown)" | "turns < 2" | "show == 0" ) ;
"#;

pub(super) struct Sample {
    pub(super) text: String,
    pub(super) language: Language,
    pub(super) conditions: String,
    pub(super) scale: Scale,
    /// How many passes or calls deep the plain checker looks at first.
    pub(super) horizon: usize,
    map: &'static str,
}

impl Sample {
    /// The same for the same `seed`, everywhere.
    pub(super) fn numbered(seed: u64) -> Self {
        let from = |grammar: &str| random_sentences(grammar, 1, seed).remove(0).replace('$', "\n");
        let built_in = |language| {
            let text = generated(language, Strategy::Random { count: 1, seed }).remove(0);
            text.replace(&Scale::FULL.max_int.to_string(), &WIDE.max_int.to_string())
        };
        let scale = if seed.is_multiple_of(3) { SMALL } else { TINY };
        let (text, language, scale) = match seed % 10 {
            0 => (built_in(Language::Robo), Language::Robo, WIDE),
            1 => (built_in(Language::GoDonnie), Language::GoDonnie, WIDE),
            2 | 3 => (from(GODONNIE), Language::GoDonnie, scale),
            _ => (from(ROBO).replace(';', "\n"), Language::Robo, scale),
        };
        let conditions = random_sentences(GOALS, 1, !seed).remove(0).replace('$', "\n");
        Self {
            text,
            language,
            conditions,
            scale,
            horizon: 4 * scale.max_int as usize,
            map: YARD,
        }
    }

    /// A random search among beacons and paint.
    pub(super) fn searching(seed: u64) -> Self {
        Self {
            text: random_sentences(SEARCHES, 1, seed).remove(0).replace(';', "\n"),
            language: Language::Robo,
            conditions: random_sentences(SEARCH_GOALS, 1, !seed).remove(0).replace('$', "\n"),
            scale: HASTY,
            horizon: 24,
            map: HALL,
        }
    }

    /// Must be called at the sample's scale, since compiling works constants out.
    pub(super) fn compile(&self) -> (Program, World, Goal) {
        let yard = world(self.map);
        let goal = goal(&self.conditions, &yard);
        (compile(&self.text, self.language), yard, goal)
    }
}
