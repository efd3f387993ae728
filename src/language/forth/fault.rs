//! FORTH's run-time errors.

use crate::ir::ErrorKind;
use crate::text::{Phrase, phrase};

#[derive(Clone, Debug)]
pub(super) enum Fault {
    Underflow,
    Overflow,
    ReturnUnderflow,
    ReturnOverflow,
    LeftOnReturnStack,
    /// With the name of the data that it is meant for.
    BadAddress(Option<String>),
    NotAWord,
    DivisionByZero,
    QuotientOverflow,
    Abort(Phrase),
}

impl Fault {
    pub(super) fn kind(&self) -> ErrorKind {
        match self {
            Self::Underflow | Self::ReturnUnderflow => ErrorKind::StackUnderflow,
            Self::Overflow | Self::ReturnOverflow => ErrorKind::StackOverflow,
            Self::LeftOnReturnStack | Self::BadAddress(_) | Self::NotAWord => ErrorKind::BadAddress,
            Self::DivisionByZero => ErrorKind::DivisionByZero,
            Self::QuotientOverflow => ErrorKind::QuotientOverflow,
            Self::Abort(_) => ErrorKind::Abort,
        }
    }

    pub(super) fn cause(&self) -> Option<Phrase> {
        Some(match self {
            Self::ReturnUnderflow => phrase!(
                "a word takes from the return stack what it did not put there",
                "uma palavra tira da pilha de retorno algo que ela não pôs lá"
            ),
            Self::ReturnOverflow => phrase!("the return stack overflows", "a pilha de retorno transborda"),
            Self::LeftOnReturnStack => phrase!(
                "a word ends with a cell of its own still on the return stack",
                "uma palavra termina com uma célula sua ainda na pilha de retorno"
            ),
            Self::BadAddress(Some(name)) => phrase!(
                "an address lies outside the data of \"{name}\"",
                "um endereço fica fora dos dados de \"{name}\""
            ),
            Self::NotAWord => phrase!(
                "a number is used as a word, and stands for none that fits",
                "um número é usado como palavra, e não representa nenhuma que sirva"
            ),
            Self::Abort(words) => words.clone(),
            _ => return None,
        })
    }
}
