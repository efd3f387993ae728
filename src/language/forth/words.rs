//! The words that are built in, and those that are refused.

use super::cell::{Origin, Width};
use crate::construct::{Builtin, Construct, Control};
use crate::robot::{Axis, Bearing, Colour, Command, Gear, Rotation, Sensor};

/// A word that can run at any time.
#[derive(Clone, Copy, Debug)]
pub(super) enum Primitive {
    /// Takes so many cells, and gives back those at these places among them.
    Shuffle(usize, &'static [usize]),
    Pick,
    Depth,
    ToReturns(usize),
    FromReturns(usize),
    /// The one so far below the top.
    CopyReturn(usize),
    Unloop,
    Operate(Operation),
    Divide,
    Scale,
    WideProduct,
    Fetch(Width),
    Store(Width),
    Here,
    Execute,
    Bye,
    Print(Numeral),
    Emit,
    Spaces,
    Type,
    Robot(RobotWord),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Operation {
    Add,
    Subtract,
    Multiply,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    Min,
    Max,
    Equal,
    Less,
    UnsignedLess,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Numeral {
    Signed,
    Unsigned,
    Padded,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum RobotWord {
    Command(Command<()>),
    Sense(Sensor),
    Flip,
    AnyByte,
}

/// A word that reads the text or changes the dictionary, and so runs only while loading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LoadingWord {
    Colon,
    Semicolon,
    Create,
    Does,
    Body,
    Constant,
    Allot,
    Immediate,
    Postpone,
    Literal,
    SetState { compiles: bool },
    Tick,
    Char,
    Base(i16),
    Comment { closer: char },
    Show,
    Quote(Quotation),
    Recurse,
    Exit,
    Control(ControlWord),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Quotation {
    Print,
    Keep,
    Abort,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ControlWord {
    If,
    Ahead,
    Else,
    Then,
    Begin,
    Until,
    Again,
    While,
    Repeat,
    For,
    Aft,
    Next,
    Do,
    MaybeDo,
    Loop,
    PlusLoop,
    Leave,
}

const fn sense(sensor: Sensor) -> Primitive {
    Primitive::Robot(RobotWord::Sense(sensor))
}

const fn command(command: Command<()>) -> Primitive {
    Primitive::Robot(RobotWord::Command(command))
}

pub(super) const PRIMITIVES: &[(&str, Primitive)] = &[
    ("DUP", Primitive::Shuffle(1, &[0, 0])),
    ("DROP", Primitive::Shuffle(1, &[])),
    ("SWAP", Primitive::Shuffle(2, &[1, 0])),
    ("OVER", Primitive::Shuffle(2, &[0, 1, 0])),
    ("ROT", Primitive::Shuffle(3, &[1, 2, 0])),
    ("-ROT", Primitive::Shuffle(3, &[2, 0, 1])),
    ("NIP", Primitive::Shuffle(2, &[1])),
    ("TUCK", Primitive::Shuffle(2, &[1, 0, 1])),
    ("2DUP", Primitive::Shuffle(2, &[0, 1, 0, 1])),
    ("2DROP", Primitive::Shuffle(2, &[])),
    ("2SWAP", Primitive::Shuffle(4, &[2, 3, 0, 1])),
    ("2OVER", Primitive::Shuffle(4, &[0, 1, 2, 3, 0, 1])),
    ("PICK", Primitive::Pick),
    ("DEPTH", Primitive::Depth),
    (">R", Primitive::ToReturns(1)),
    ("2>R", Primitive::ToReturns(2)),
    ("R>", Primitive::FromReturns(1)),
    ("2R>", Primitive::FromReturns(2)),
    ("R@", Primitive::CopyReturn(0)),
    ("I", Primitive::CopyReturn(0)),
    ("J", Primitive::CopyReturn(2)),
    ("UNLOOP", Primitive::Unloop),
    ("+", Primitive::Operate(Operation::Add)),
    ("-", Primitive::Operate(Operation::Subtract)),
    ("*", Primitive::Operate(Operation::Multiply)),
    ("AND", Primitive::Operate(Operation::And)),
    ("OR", Primitive::Operate(Operation::Or)),
    ("XOR", Primitive::Operate(Operation::Xor)),
    ("LSHIFT", Primitive::Operate(Operation::ShiftLeft)),
    ("RSHIFT", Primitive::Operate(Operation::ShiftRight)),
    ("MIN", Primitive::Operate(Operation::Min)),
    ("MAX", Primitive::Operate(Operation::Max)),
    ("=", Primitive::Operate(Operation::Equal)),
    ("<", Primitive::Operate(Operation::Less)),
    ("U<", Primitive::Operate(Operation::UnsignedLess)),
    ("/MOD", Primitive::Divide),
    ("*/MOD", Primitive::Scale),
    ("M*", Primitive::WideProduct),
    ("@", Primitive::Fetch(Width::Cell)),
    ("C@", Primitive::Fetch(Width::Byte)),
    ("!", Primitive::Store(Width::Cell)),
    ("C!", Primitive::Store(Width::Byte)),
    ("HERE", Primitive::Here),
    ("EXECUTE", Primitive::Execute),
    ("BYE", Primitive::Bye),
    (".", Primitive::Print(Numeral::Signed)),
    ("U.", Primitive::Print(Numeral::Unsigned)),
    (".R", Primitive::Print(Numeral::Padded)),
    ("EMIT", Primitive::Emit),
    ("SPACES", Primitive::Spaces),
    ("(TYPE)", Primitive::Type),
    ("FORWARD", command(Command::Drive(Gear::Forward, ()))),
    ("BACKWARD", command(Command::Drive(Gear::Backward, ()))),
    ("LEFT", command(Command::Rotate(Rotation::Left, ()))),
    ("RIGHT", command(Command::Rotate(Rotation::Right, ()))),
    ("RANGE-F", sense(Sensor::Distance(Bearing::Front))),
    ("RANGE-FL", sense(Sensor::Distance(Bearing::FrontLeft))),
    ("RANGE-FR", sense(Sensor::Distance(Bearing::FrontRight))),
    ("RANGE-B", sense(Sensor::Distance(Bearing::Back))),
    ("RANGE-BL", sense(Sensor::Distance(Bearing::BackLeft))),
    ("RANGE-BR", sense(Sensor::Distance(Bearing::BackRight))),
    ("POS-X", sense(Sensor::Position(Axis::X))),
    ("POS-Y", sense(Sensor::Position(Axis::Y))),
    ("HEADING", sense(Sensor::Position(Axis::Angle))),
    ("RED-SEEN", sense(Sensor::Objects(Colour::Red))),
    ("GREEN-SEEN", sense(Sensor::Objects(Colour::Green))),
    ("BLUE-SEEN", sense(Sensor::Objects(Colour::Blue))),
    ("FLIP", Primitive::Robot(RobotWord::Flip)),
    ("ANY-BYTE", Primitive::Robot(RobotWord::AnyByte)),
];

pub(super) const LOADING_WORDS: &[(&str, LoadingWord)] = &[
    (":", LoadingWord::Colon),
    (";", LoadingWord::Semicolon),
    ("CREATE", LoadingWord::Create),
    ("DOES>", LoadingWord::Does),
    (">BODY", LoadingWord::Body),
    ("CONSTANT", LoadingWord::Constant),
    ("ALLOT", LoadingWord::Allot),
    ("IMMEDIATE", LoadingWord::Immediate),
    ("POSTPONE", LoadingWord::Postpone),
    ("LITERAL", LoadingWord::Literal),
    ("[", LoadingWord::SetState { compiles: false }),
    ("]", LoadingWord::SetState { compiles: true }),
    ("'", LoadingWord::Tick),
    ("CHAR", LoadingWord::Char),
    ("HEX", LoadingWord::Base(16)),
    ("DECIMAL", LoadingWord::Base(10)),
    ("(", LoadingWord::Comment { closer: ')' }),
    ("\\", LoadingWord::Comment { closer: '\n' }),
    (".(", LoadingWord::Show),
    (".\"", LoadingWord::Quote(Quotation::Print)),
    ("S\"", LoadingWord::Quote(Quotation::Keep)),
    ("ABORT\"", LoadingWord::Quote(Quotation::Abort)),
    ("RECURSE", LoadingWord::Recurse),
    ("EXIT", LoadingWord::Exit),
    ("IF", LoadingWord::Control(ControlWord::If)),
    ("AHEAD", LoadingWord::Control(ControlWord::Ahead)),
    ("ELSE", LoadingWord::Control(ControlWord::Else)),
    ("THEN", LoadingWord::Control(ControlWord::Then)),
    ("BEGIN", LoadingWord::Control(ControlWord::Begin)),
    ("UNTIL", LoadingWord::Control(ControlWord::Until)),
    ("AGAIN", LoadingWord::Control(ControlWord::Again)),
    ("WHILE", LoadingWord::Control(ControlWord::While)),
    ("REPEAT", LoadingWord::Control(ControlWord::Repeat)),
    ("FOR", LoadingWord::Control(ControlWord::For)),
    ("AFT", LoadingWord::Control(ControlWord::Aft)),
    ("NEXT", LoadingWord::Control(ControlWord::Next)),
    ("DO", LoadingWord::Control(ControlWord::Do)),
    ("?DO", LoadingWord::Control(ControlWord::MaybeDo)),
    ("LOOP", LoadingWord::Control(ControlWord::Loop)),
    ("+LOOP", LoadingWord::Control(ControlWord::PlusLoop)),
    ("LEAVE", LoadingWord::Control(ControlWord::Leave)),
];

/// The keyboard and ports, the machinery of the system itself, pictured output and vocabularies.
pub(super) const REFUSED: &str = "KEY KEY? ?KEY ?RX ACCEPT EXPECT QUERY TX! !IO P@ P! PC@ PC! SP! RP@ RP! CATCH THROW \
    EVALUATE FIND WORD PARSE SOURCE >IN TIB BASE QUIT <# # #S #> HOLD SIGN \
    VOCABULARY FORTH DEFINITIONS CONTEXT CURRENT ONLY ALSO PREVIOUS WORDLIST";

/// Standard words that could be verified, and are not built in.
pub(super) const LEFT_OUT: &str = "VALUE TO CASE OF ENDOF ENDCASE ROLL 2R@ ABORT :NONAME DEFER IS ERASE BUFFER: C\" \
    2VARIABLE 2CONSTANT U.R D. D+ D-";

impl Operation {
    /// That of its result.
    pub(super) fn origin(self, left: Origin, right: Origin) -> Origin {
        match self {
            Self::Add => left.plus(right),
            Self::Subtract => left.minus(right),
            _ => Origin::Number,
        }
    }
}

impl LoadingWord {
    pub(super) fn is_immediate(self) -> bool {
        !matches!(
            self,
            Self::Colon
                | Self::Create
                | Self::Body
                | Self::Constant
                | Self::Allot
                | Self::Immediate
                | Self::SetState { compiles: true }
                | Self::Tick
                | Self::Char
                | Self::Base(_)
        )
    }
}

/// What a goal's `uses(...)` sees in the built-in word of this name.
pub(super) fn construct(name: &str) -> Option<Construct> {
    let control = match name {
        "DO" | "?DO" | "FOR" | "AGAIN" => Control::Repeat,
        "WHILE" | "UNTIL" => Control::While,
        "IF" => Control::If,
        "ELSE" => Control::Else,
        "LEAVE" => Control::Break,
        "BYE" => Control::End,
        ":" => Control::Procedure,
        "EXIT" => Control::Return,
        "0=" | "NOT" | "INVERT" => Control::Not,
        "AND" => Control::And,
        "OR" => Control::Or,
        "VARIABLE" | "CREATE" => Control::Variable,
        "RECURSE" => Control::Recursion,
        _ => return builtin(name).map(Construct::Builtin),
    };
    Some(Construct::Control(control))
}

fn builtin(name: &str) -> Option<Builtin> {
    if [".", "U.", ".R", "?", ".\"", ".(", "TYPE"].contains(&name) {
        return Some(Builtin::Say);
    }
    match PRIMITIVES.iter().find(|(known, _)| *known == name)?.1 {
        Primitive::Robot(RobotWord::Command(command)) => Some(Builtin::from(&command)),
        Primitive::Robot(RobotWord::Sense(sensor)) => Some(sensor.into()),
        Primitive::Robot(RobotWord::Flip | RobotWord::AnyByte) => Some(Builtin::FlipCoin),
        _ => None,
    }
}
