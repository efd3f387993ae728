//! Writes sentences from a grammar: by coverage, exhaustively, or at random.

mod derivation;
mod ebnf;
mod grammar;
mod rules;

use rustc_hash::FxHashSet;

use crate::language::Language;
use crate::random::Random;
use crate::text::{Diagnostic, Phrase, Problem, Source, phrase};
use derivation::Derivation;
use grammar::Grammar;
use rules::Symbol;

pub(crate) const MOST_SENTENCES: usize = 200_000;
const MOST_TEXT: usize = 256 << 20;
const MOST_EXPANSIONS: usize = 100_000_000;
/// A random derivation that has grown this large is finished by the shortest way.
const RANDOM_SIZE: usize = 400;
/// One random program in so many has its lines joined, so many at a time.
const CROWDED_EVERY: usize = 4;
const CROWDED_LINE: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strategy {
    /// Each terminal appears in some sentence.
    Terminals,
    /// Each production is used for some sentence.
    Productions,
    /// Every derivation within the bounds.
    All,
    Random {
        count: usize,
        seed: u64,
    },
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    /// How many named rules may be open, one inside another.
    pub(crate) depth: usize,
    /// How often a rule may be entered again inside itself. A repetition enters itself once for each item.
    pub(crate) cycles: usize,
}

impl Strategy {
    pub(crate) fn usual_bounds(self) -> Bounds {
        match self {
            Self::Terminals | Self::Productions => Bounds {
                depth: usize::MAX / 2,
                cycles: usize::MAX / 2,
            },
            Self::All => Bounds { depth: 10, cycles: 2 },
            Self::Random { .. } => Bounds {
                depth: 100,
                cycles: 100,
            },
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub(crate) struct Coverage {
    pub(crate) covered: usize,
    pub(crate) total: usize,
}

pub(crate) struct Corpus {
    /// All different.
    pub(crate) sentences: Vec<String>,
    pub(crate) terminals: Coverage,
    pub(crate) productions: Coverage,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// Programs from the built-in grammar of `language`, most of them laid out a statement to a line.
pub(crate) fn programs(language: Language, strategy: Strategy, bounds: Bounds) -> Result<Corpus, Diagnostic> {
    let name = language.name();
    let message = phrase!(
        "There is no built-in grammar of {name}.",
        "Não há uma gramática embutida de {name}."
    );
    let help = phrase!(
        "The option --grammar takes one of your own.",
        "A opção --grammar aceita uma gramática sua."
    );
    let refusal = || Problem::new("no-grammar", message).help(help).in_file("--language");
    let grammars = language.front_end().grammars.as_ref().ok_or_else(refusal)?;
    // Even the shallowest derivations of a whole grammar are too many to list.
    let grammar = match strategy {
        Strategy::All => Source::new(&format!("{}-small.ebnf", language.id()), grammars.small)?,
        _ => Source::new(&format!("{}.ebnf", language.id()), grammars.whole)?,
    };
    let mut corpus = generate(&grammar, strategy, bounds, &|sentence| {
        (grammars.lay_out)(&Source::new("generated", sentence)?)
    })?;
    if matches!(strategy, Strategy::Random { .. }) {
        for program in corpus
            .sentences
            .iter_mut()
            .skip(CROWDED_EVERY - 1)
            .step_by(CROWDED_EVERY)
        {
            *program = crowded(program);
        }
    }
    Ok(corpus)
}

/// The program with several statements to a line, as some pupils write.
fn crowded(program: &str) -> String {
    let lines: Vec<_> = program.lines().map(str::trim).collect();
    lines.chunks(CROWDED_LINE).map(|line| line.join(" ") + "\n").collect()
}

/// Sentences from an EBNF grammar, with a space between terminals.
pub(crate) fn sentences(grammar: &Source, strategy: Strategy, bounds: Bounds) -> Result<Corpus, Diagnostic> {
    generate(grammar, strategy, bounds, &|sentence| Ok(sentence + "\n"))
}

type Layout = dyn Fn(String) -> Result<String, Diagnostic>;

fn generate(source: &Source, strategy: Strategy, bounds: Bounds, lay_out: &Layout) -> Result<Corpus, Diagnostic> {
    let grammar = Grammar::read(source)?;
    let mut generator = Generator {
        grammar: &grammar,
        bounds,
        lay_out,
        sentences: Vec::new(),
        seen: FxHashSet::default(),
        text: 0,
        terminals: vec![false; grammar.terminals.len()],
        productions: vec![false; grammar.productions.len()],
    };
    match strategy {
        Strategy::Terminals | Strategy::Productions => generator.cover(strategy)?,
        Strategy::All => generator.enumerate()?,
        Strategy::Random { count, seed } => generator.sample(count, seed)?,
    }
    if generator.sentences.is_empty() {
        let message = phrase!(
            "No sentence fits within these bounds.",
            "Nenhuma sentença cabe nestes limites."
        );
        return Err(generator.refuse(
            "no-sentence",
            message,
            phrase!(
                "Raise --max-depth or --max-cycles.",
                "Aumente --max-depth ou --max-cycles."
            ),
        ));
    }
    let coverage = |marks: &[bool]| Coverage {
        covered: marks.iter().filter(|&&is_covered| is_covered).count(),
        total: marks.len(),
    };
    Ok(Corpus {
        terminals: coverage(&generator.terminals),
        productions: coverage(&generator.productions),
        sentences: generator.sentences,
        warnings: grammar.warnings(),
    })
}

struct Generator<'g> {
    grammar: &'g Grammar<'g>,
    bounds: Bounds,
    lay_out: &'g Layout,
    sentences: Vec<String>,
    seen: FxHashSet<String>,
    text: usize,
    terminals: Vec<bool>,
    productions: Vec<bool>,
}

impl Generator<'_> {
    fn refuse(&self, code: &'static str, message: Phrase, help: Phrase) -> Diagnostic {
        Problem::new(code, message)
            .help(help)
            .in_file(self.grammar.source.name())
    }

    fn too_many(&self) -> Diagnostic {
        let message = phrase!(
            "There are too many sentences: the limit is {MOST_SENTENCES}, or 256 MiB of text.",
            "Há sentenças demais: o limite é {MOST_SENTENCES}, ou 256 MiB de texto."
        );
        self.refuse(
            "too-many-sentences",
            message,
            phrase!(
                "Lower --max-depth or --max-cycles, or use --count.",
                "Diminua --max-depth ou --max-cycles, ou use --count."
            ),
        )
    }

    /// Keeps the sentence of a finished derivation. Returns whether it is new.
    fn keep(&mut self, derivation: &Derivation<'_>) -> Result<bool, Diagnostic> {
        for &terminal in &derivation.terminals {
            self.terminals[terminal] = true;
        }
        for production in derivation.productions() {
            self.productions[production] = true;
        }
        let words: Vec<_> = derivation
            .terminals
            .iter()
            .map(|&terminal| self.grammar.terminals[terminal])
            .collect();
        let sentence = (self.lay_out)(words.join(" "))?;
        self.text += sentence.len();
        let is_new = self.seen.insert(sentence.clone());
        if is_new {
            self.sentences.push(sentence);
        }
        if self.sentences.len() > MOST_SENTENCES || self.text > MOST_TEXT {
            Err(self.too_many())
        } else {
            Ok(is_new)
        }
    }

    fn cover(&mut self, strategy: Strategy) -> Result<(), Diagnostic> {
        let grammar = self.grammar;
        for (target, production) in grammar
            .productions
            .iter()
            .enumerate()
            .rev()
            .filter(|(_, it)| grammar.is_reachable(it.rule))
        {
            let is_needed = match strategy {
                Strategy::Terminals => production
                    .symbols
                    .iter()
                    .any(|symbol| matches!(*symbol, Symbol::Terminal(it) if !self.terminals[it])),
                _ => !self.productions[target],
            };
            if is_needed && let Some(derivation) = Self::derive_through(grammar, self.bounds, target) {
                self.keep(&derivation)?;
            }
        }
        Ok(())
    }

    /// A short derivation that uses `target`, if it fits within the bounds.
    fn derive_through<'g>(grammar: &'g Grammar<'g>, bounds: Bounds, target: usize) -> Option<Derivation<'g>> {
        let use_of = |production: usize| grammar.reached_by[grammar.productions[production].rule];
        let mut way: Vec<_> = std::iter::successors(use_of(target), |later| use_of(later.production)).collect();
        let mut derivation = Derivation::new(grammar, bounds);
        while let Some(rule) = derivation.next_rule() {
            let (production, marked) = if !derivation.next_is_marked() {
                (grammar.cheapest(rule), None)
            } else if let Some(step) = way.pop() {
                (step.production, Some(step.position))
            } else {
                (target, None)
            };
            if !derivation.allows(production) {
                return None;
            }
            derivation.expand(production, marked);
        }
        Some(derivation)
    }

    fn enumerate(&mut self) -> Result<(), Diagnostic> {
        let grammar = self.grammar;
        let mut derivation = Derivation::new(grammar, self.bounds);
        let mut tried = None;
        for _ in 0..MOST_EXPANSIONS {
            let untried = |rule: usize| {
                grammar.rules[rule]
                    .productions
                    .iter()
                    .copied()
                    .find(|&it| Some(it) > tried && derivation.allows(it))
            };
            if let Some(production) = derivation.next_rule().and_then(untried) {
                derivation.expand(production, None);
                tried = None;
                continue;
            }
            if derivation.next_rule().is_none() {
                self.keep(&derivation)?;
            }
            tried = derivation.undo();
            if tried.is_none() {
                return Ok(());
            }
        }
        Err(self.too_many())
    }

    fn sample(&mut self, count: usize, seed: u64) -> Result<(), Diagnostic> {
        const PATIENCE: usize = 20_000;
        let (grammar, mut random, mut fruitless) = (self.grammar, Random::seeded(seed), 0);
        let mut choices = Vec::new();
        while self.sentences.len() < count {
            let mut derivation = Derivation::new(grammar, self.bounds);
            while let Some(rule) = derivation.next_rule() {
                choices.clear();
                choices.extend(
                    grammar.rules[rule]
                        .productions
                        .iter()
                        .copied()
                        .filter(|&production| derivation.allows(production)),
                );
                let Some(&cheapest) = choices.iter().min_by_key(|&&production| grammar.costs[production]) else {
                    break;
                };
                derivation.expand(
                    if derivation.size() < RANDOM_SIZE {
                        choices[random.below(choices.len())]
                    } else {
                        cheapest
                    },
                    None,
                );
            }
            fruitless = if derivation.next_rule().is_none() && self.keep(&derivation)? {
                0
            } else {
                fruitless + 1
            };
            if fruitless == PATIENCE {
                let found = self.sentences.len();
                let message = phrase!(
                    "Only {found} different sentences were found, of the {count} asked for.",
                    "Só foram achadas {found} sentenças diferentes, das {count} pedidas."
                );
                let help = phrase!(
                    "Lower --count, or raise --max-depth or --max-cycles.",
                    "Diminua --count, ou aumente --max-depth ou --max-cycles."
                );
                return Err(self.refuse("too-few-sentences", message, help));
            }
        }
        Ok(())
    }
}
