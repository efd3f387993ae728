//! The messages for mistakes in GoDonnie. Each says what is wrong, then shows the right form.

use super::keywords::{self, Keyword, WrittenKeyword};
use crate::construct::{Builtin, Control};
use crate::robot::MAX_INT;
use crate::text::words::{closest, fold, joined, shortened};
use crate::text::{Line, Phrase, Problem, phrase};

/// The problem with a sign or word that other languages have and GoDonnie lacks.
pub(super) fn habit(token: &str) -> Option<Problem> {
    let instead = |form: &str| phrase!("In GoDonnie, write {form}", "Em GoDonnie, escreva {form}");
    let help = match fold(token).as_str() {
        "(" | ")" => phrase!(
            "There are no round brackets. Write PF 3, and work out a part first in a variable: CRIAR soma = a + b",
            "Não há parênteses. Escreva PF 3, e calcule uma parte antes, em uma variável: CRIAR soma = a + b"
        ),
        "{" | "}" => instead("REPITA 4 VEZES PF 1 FIM REPITA"),
        "!=" | "~=" => instead("a <> b"),
        "=>" => instead("a >= b"),
        "=<" => instead("a <= b"),
        "++" | "+=" | "-=" => instead(&format!("n = n {} 1", &token[..1])),
        "e" | "and" | "&" | "&&" => phrase!(
            "A condition is one comparison. To ask for two things, put one SE inside another.",
            "Uma condição é uma só comparação. Para pedir duas coisas, ponha um SE dentro de outro."
        ),
        "ou" | "or" | "|" | "||" => phrase!(
            "A condition is one comparison. To accept either of two, put a second SE after SENÃO.",
            "Uma condição é uma só comparação. Para aceitar uma de duas, ponha um segundo SE depois de SENÃO."
        ),
        "nao" | "not" | "!" => phrase!(
            "Use the opposite comparison, such as <> in place of ==",
            "Use a comparação contrária, como <> no lugar de =="
        ),
        "%" => phrase!(
            "For the remainder of a by b, write a - a / b * b",
            "Para o resto de a por b, escreva a - a / b * b"
        ),
        "//" | "#" => phrase!(
            "A comment starts with two hyphens: --",
            "Um comentário começa com dois hífens: --"
        ),
        "'" | "‘" => {
            phrase!(
                "Text stands between double quotes: FALAR \"oi\"",
                "O texto fica entre aspas duplas: FALAR \"oi\""
            )
        }
        "return" | "retornar" | "retorne" | "retorna" => phrase!(
            "A procedure returns no value. It ends at FIM APRENDER.",
            "Um procedimento não devolve valor. Ele termina em FIM APRENDER."
        ),
        "break" | "parar" | "pare" => phrase!(
            "A loop ends only when its condition is false. Change a variable that the condition reads.",
            "Um laço só termina quando a condição fica falsa. Mude uma variável que a condição lê."
        ),
        _ => return None,
    };
    let message = phrase!(
        "\"{token}\" is not part of GoDonnie.",
        "\"{token}\" não faz parte de GoDonnie."
    );
    Some(Problem::new("not-godonnie", message).help(help))
}

/// `word` starts no statement. `next` is the word after it.
pub(super) fn unknown_word(word: &str, next: Option<&str>) -> Problem {
    let word = &shortened(word, 60);
    let completions = keywords::completions(word);
    if !completions.is_empty() {
        let choices = joined(completions, ", ");
        let message = phrase!(
            "\"{word}\" needs the right word after it.",
            "\"{word}\" precisa da palavra certa logo depois."
        );
        return Problem::new("incomplete-keyword", message).help(phrase!(
            "Write one of these: {choices}",
            "Escreva uma destas formas: {choices}"
        ));
    }
    let message = phrase!(
        "The robot does not know the command \"{word}\".",
        "O robô não conhece o comando \"{word}\"."
    );
    let (name, number) = word.split_at(word.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    if keywords::is_keyword(name) {
        return Problem::new("missing-space", message).suggesting(Some(&format!("{name} {number}")));
    }
    let two_words = next.and_then(|next| {
        closest(
            &format!("{word} {}", shortened(next, 60)),
            keywords::spellings().filter(|known| known.contains(' ')),
        )
    });
    match closest(word, keywords::spellings()).or(two_words) {
        Some(keyword) => Problem::new("misspelt-keyword", message).suggesting(Some(keyword)),
        None => Problem::new("unknown-name", message).help(phrase!(
            "To call a procedure, add square brackets: {word} []. To store a value, write {word} = 3",
            "Para chamar um procedimento, use colchetes: {word} []. Para guardar um valor, escreva {word} = 3"
        )),
    }
}

fn example(control: Control) -> Phrase {
    let form = match control {
        Control::If => "SE a < 4 ENTÃO PF 1 SENÃO GD 90 FIM SE",
        Control::While => "ENQUANTO a < 4 FAÇA PF 1 FIM ENQUANTO",
        Control::Repeat => "REPITA 4 VEZES PF 1 FIM REPITA",
        Control::For => "PARA CRIAR i = 0; i < 4; i = i + 1 FAÇA PF 1 FIM PARA",
        _ => "APRENDER andar: n FAÇA PF n FIM APRENDER",
    };
    phrase!("For example: {form}", "Por exemplo: {form}")
}

pub(super) fn missing_keyword(wanted: Keyword, opener: WrittenKeyword<'_>, line: Line) -> Problem {
    let (wanted, written) = (wanted.spelling(), opener.written);
    let message = phrase!(
        "The \"{written}\" on line {line} needs {wanted} here.",
        "O \"{written}\" da linha {line} precisa de {wanted} aqui."
    );
    let problem = Problem::new("missing-keyword", message);
    match opener.keyword {
        Keyword::Open(control) => problem.help(example(control)),
        _ => problem,
    }
}

pub(super) fn for_header() -> Problem {
    let message = phrase!(
        "PARA needs a start, a condition and a step, with semicolons between them.",
        "PARA precisa de um início, uma condição e um passo, separados por ponto e vírgula."
    );
    Problem::new("for-header", message).help(example(Control::For))
}

fn close_with(control: Control) -> Phrase {
    let closer = Keyword::Close(control).spelling();
    phrase!(
        "Write {closer} after its last command.",
        "Escreva {closer} depois do último comando dele."
    )
}

pub(super) fn unclosed_block(control: Control, opener: WrittenKeyword<'_>, line: Line) -> Problem {
    let written = opener.written;
    let message = phrase!(
        "The block of \"{written}\" on line {line} is never closed.",
        "O bloco de \"{written}\" da linha {line} nunca é fechado."
    );
    Problem::new("unclosed-block", message).help(close_with(control))
}

pub(super) fn wrong_closer(
    found: WrittenKeyword<'_>,
    control: Control,
    opener: WrittenKeyword<'_>,
    line: Line,
) -> Problem {
    let (closer, opener) = (found.keyword.spelling(), opener.written);
    let message = phrase!(
        "{closer} does not fit here: the open block is the \"{opener}\" on line {line}.",
        "{closer} não cabe aqui: o bloco aberto é o \"{opener}\" da linha {line}."
    );
    Problem::new("wrong-closer", message).help(close_with(control))
}

pub(super) fn stray_keyword(found: WrittenKeyword<'_>) -> Problem {
    let control = match found.keyword {
        Keyword::Close(control) => control,
        Keyword::Times => Control::Repeat,
        Keyword::Do => Control::While,
        _ => Control::If,
    };
    let (stray, opener) = (found.keyword.spelling(), Keyword::Open(control).spelling());
    let message = phrase!(
        "This {stray} belongs to no {opener}.",
        "Este {stray} não pertence a nenhum {opener}."
    );
    Problem::new("stray-closer", message).help(example(control))
}

pub(super) fn missing_value(command: WrittenKeyword<'_>) -> Problem {
    let number = if matches!(command.keyword, Keyword::Builtin(Builtin::Turn(_))) {
        90
    } else {
        3
    };
    let word = command.keyword.spelling();
    let message = phrase!(
        "{word} needs a value after it.",
        "{word} precisa de um valor logo depois."
    );
    Problem::new("missing-value", message).help(phrase!("For example: {word} {number}", "Por exemplo: {word} {number}"))
}

pub(super) fn missing_comparison(has_one_equals_sign: bool) -> Problem {
    if has_one_equals_sign {
        let message = phrase!(
            "A single equals sign stores a value; it does not compare.",
            "Um só sinal de igual guarda um valor; ele não compara."
        );
        return Problem::new("assignment-in-condition", message).help(phrase!(
            "To compare, write two: a == b",
            "Para comparar, escreva dois: a == b"
        ));
    }
    Problem::new(
        "missing-comparison",
        phrase!(
            "A condition must compare two values.",
            "Uma condição deve comparar dois valores."
        ),
    )
    .help(phrase!("For example: DISTÂNCIA F > 1", "Por exemplo: DISTÂNCIA F > 1"))
}

pub(super) fn keyword_as_name(word: &str) -> Problem {
    let message = phrase!(
        "\"{word}\" is a word of GoDonnie, so it cannot be a name.",
        "\"{word}\" é uma palavra de GoDonnie, por isso não pode ser um nome."
    );
    Problem::new("keyword-as-name", message).help(phrase!("Choose another name.", "Escolha outro nome."))
}

pub(super) fn call_as_value() -> Problem {
    let message = phrase!(
        "A procedure returns no value in GoDonnie.",
        "Em GoDonnie, um procedimento não devolve valor."
    );
    Problem::new("not-godonnie", message).help(phrase!(
        "Call it as a command of its own.",
        "Chame-o como um comando à parte."
    ))
}

pub(super) fn number_too_large() -> Problem {
    Problem::new(
        "number-too-large",
        phrase!(
            "This number is larger than {MAX_INT}.",
            "Este número é maior que {MAX_INT}."
        ),
    )
}

pub(super) fn needs_quotes(text: &str) -> Phrase {
    let text = shortened(text, 60);
    phrase!(
        "To say these very words, put them between quotes: FALAR \"{text}\"",
        "Para falar essas mesmas palavras, ponha-as entre aspas: FALAR \"{text}\""
    )
}

pub(super) fn unquoted_text(text: &str) -> Problem {
    let message = phrase!("This text has no quotes around it.", "Este texto está sem aspas.");
    Problem::new("unquoted-text", message).help(needs_quotes(text))
}

pub(super) fn unclosed_text() -> Problem {
    Problem::new(
        "unclosed-text",
        phrase!(
            "These quotes are not closed on their line.",
            "Estas aspas não são fechadas na mesma linha."
        ),
    )
    .help(phrase!("For example: FALAR \"oi\"", "Por exemplo: FALAR \"oi\""))
}

pub(super) fn curly_quotes() -> Problem {
    let message = phrase!(
        "These are curly quotes, which the real Donnie does not read.",
        "Estas aspas são curvas, e o Donnie de verdade não as lê."
    );
    Problem::new("curly-quotes", message).help(phrase!(
        "Use straight quotes: FALAR \"oi\"",
        "Use aspas retas: FALAR \"oi\""
    ))
}
