//! The crane controller of the FORTH paper, read from its scanned text. Tests and benchmarks share it.

use std::ops::RangeInclusive;

use crate::corpus::shared;

#[derive(Clone, Copy, Debug)]
pub enum Rules {
    Ten,
    Six,
    /// Those that give the results which the paper prints.
    Four,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Arithmetic {
    Papers,
    Ours,
}

/// Defines RULES, besides the paper's own words.
pub fn controller(rules: Rules, arithmetic: Arithmetic) -> Option<String> {
    let paper = std::fs::read_to_string(shared("papers/forth-fuzzy.txt")?).unwrap();
    let lines: Vec<_> = paper.split('\n').collect();
    let listing = |numbers: RangeInclusive<usize>| lines[numbers.start() - 1..*numbers.end()].join("\n") + "\n";
    let mut text = String::new();
    if arithmetic == Arithmetic::Papers {
        text = format!("VARIABLE tmp1 VARIABLE tmp2\n{}", listing(4409..=4435));
    }
    text += &listing(4673..=4697);
    let (written, count) = match rules {
        Rules::Ten => (listing(4699..=4708), 10),
        Rules::Six => (listing(1508..=1513), 6),
        Rules::Four => (FOUR_RULES.to_owned(), 4),
    };
    let calls: Vec<_> = (1..=count).map(|number| format!("REGRA{number}")).collect();
    Some(format!(
        "{text}{written}: RULES INICIALIZA FUZZYFICA {} ;\n",
        calls.join(" ")
    ))
}

const FOUR_RULES: &str = ": REGRA1 IFF PERTO THENF VEL-BAIXA END-RULE ;
: REGRA2 IFF MEDIA ANDF GRANDE THENF VEL-MEDIA END-RULE ;
: REGRA3 IFF MEDIA ANDF PEQUENO THENF VEL-ALTA END-RULE ;
: REGRA4 IFF LONGE THENF VEL-ALTA END-RULE ;
";

/// One round on every input. It aborts on a speed below 0 or, in our arithmetic, outside 5 to `fastest`.
pub fn checked(rules: Rules, arithmetic: Arithmetic, fastest: u32) -> Option<String> {
    Some(format!(
        "{}ANY-BYTE DISTANCIA !  ANY-BYTE ANGULO !  RULES DEFUZZYFICA
VELOCIDADE @ 0< ABORT\" negative speed\"
{}",
        controller(rules, arithmetic)?,
        if arithmetic == Arithmetic::Ours {
            format!("VELOCIDADE @ 5 {fastest} 1+ WITHIN 0= ABORT\" speed out of range\"\n")
        } else {
            String::new()
        }
    ))
}
