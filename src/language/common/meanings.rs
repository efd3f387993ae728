//! What each construct of ROBO and GoDonnie is for, in a beginner's words.

use crate::construct::{Builtin, Construct, Control};
use crate::robot::{Axis, Bearing, Feature, Gear, Grip, Rotation};
use crate::text::{Lang, tr};

/// Those that a first program needs.
pub(in crate::language) fn is_basic(construct: Construct) -> bool {
    matches!(
        construct,
        Construct::Builtin(Builtin::Drive(_) | Builtin::Turn(_) | Builtin::Say)
            | Construct::Control(Control::Repeat | Control::If)
    )
}

pub(in crate::language) fn meaning(lang: Lang, construct: Construct) -> String {
    match construct {
        Construct::Builtin(builtin) if builtin.acts_on_the_world() => action(lang, builtin),
        Construct::Builtin(builtin) => question_or_aside(lang, builtin),
        Construct::Control(control) => steering(lang, control).to_owned(),
        _ => String::new(),
    }
}

fn action(lang: Lang, builtin: Builtin) -> String {
    match builtin {
        Builtin::Drive(Gear::Forward) => tr!(lang, "Moves forward so many steps.", "Anda para frente tantos passos."),
        Builtin::Drive(Gear::Backward) => tr!(lang, "Moves backward, without turning.", "Anda para trás, sem virar."),
        Builtin::Turn(Rotation::Left) => tr!(lang, "Turns to the left.", "Gira para a esquerda."),
        Builtin::Turn(Rotation::Right) => tr!(lang, "Turns to the right.", "Gira para a direita."),
        Builtin::Go(point) => {
            let point = point.name(lang);
            tr!(lang, "Turns to the {point}, and moves.", "Vira para o {point} e anda.")
        }
        Builtin::Brush(Some(paint)) => {
            let paint = paint.name(lang);
            tr!(
                lang,
                "Paints the floor {paint} wherever it goes.",
                "Pinta o chão de {paint} por onde passar."
            )
        }
        Builtin::Grip(Grip::PickUp) => tr!(
            lang,
            "Picks up the beacon in front.",
            "Pega a baliza que está à frente."
        ),
        Builtin::Grip(Grip::PutDown) => tr!(lang, "Puts the beacon down in front.", "Solta a baliza à frente."),
        Builtin::Grip(Grip::EatUp) => tr!(lang, "Eats the beacon in front.", "Come a baliza que está à frente."),
        _ => tr!(lang, "Stops painting.", "Para de pintar."),
    }
}

fn question_or_aside(lang: Lang, builtin: Builtin) -> String {
    match builtin {
        Builtin::Say => tr!(lang, "Says it aloud.", "Fala em voz alta."),
        Builtin::FlipCoin => tr!(
            lang,
            "Tosses a coin: true or false, by chance.",
            "Joga uma moeda: verdadeiro ou falso, ao acaso."
        ),
        Builtin::Look(side, feature) => {
            let side = lang.pick(
                ["on the left", "in front", "on the right"],
                ["à esquerda", "à frente", "à direita"],
            )[side as usize];
            let [en, pt] = match feature {
                Feature::Obstacle => ["blocked", "está bloqueada"],
                Feature::Clear => ["free", "está livre"],
                Feature::Beacon => ["a beacon", "tem uma baliza"],
                Feature::White => ["white", "é branca"],
                Feature::Black => ["black", "é preta"],
            };
            tr!(lang, "Is the cell {side} {en}?", "A casa {side} {pt}?")
        }
        Builtin::Truth(true) => tr!(lang, "Always true.", "Sempre verdadeiro."),
        Builtin::Truth(false) => tr!(lang, "Always false.", "Sempre falso."),
        Builtin::Distance(bearing) => {
            let way = way(lang, bearing);
            tr!(
                lang,
                "The steps to the obstacle {way}. It is 1 right next to it.",
                "Os passos até o obstáculo {way}. Vale 1 quando ele está colado."
            )
        }
        Builtin::Position(Some(Axis::X)) => tr!(lang, "How far east the robot is.", "Quanto o robô está a leste."),
        Builtin::Position(Some(Axis::Y)) => tr!(lang, "How far north the robot is.", "Quanto o robô está ao norte."),
        Builtin::Position(Some(Axis::Angle)) => tr!(
            lang,
            "Which way the robot faces, in degrees.",
            "Para onde o robô está virado, em graus."
        ),
        Builtin::Position(None) | Builtin::State => tr!(lang, "Tells where the robot is.", "Diz onde o robô está."),
        Builtin::Objects(colour) => {
            let colour = colour.name(lang);
            tr!(
                lang,
                "How many {colour} objects are in sight.",
                "Quantos objetos em {colour} estão à vista."
            )
        }
        Builtin::Scan => tr!(
            lang,
            "Tells which objects are in sight.",
            "Diz quais objetos estão à vista."
        ),
        Builtin::Wait => tr!(lang, "Waits so many seconds.", "Espera tantos segundos."),
        _ => tr!(
            lang,
            "For the real robot. It changes nothing here.",
            "Serve ao robô de verdade. Aqui não muda nada."
        ),
    }
}

fn way(lang: Lang, bearing: Bearing) -> &'static str {
    match bearing {
        Bearing::Front => lang.pick("in front", "à frente"),
        Bearing::FrontRight => lang.pick("in front and to the right", "à frente e à direita"),
        Bearing::FrontLeft => lang.pick("in front and to the left", "à frente e à esquerda"),
        Bearing::Back => lang.pick("behind", "atrás"),
        Bearing::BackRight => lang.pick("behind and to the right", "atrás e à direita"),
        Bearing::BackLeft => lang.pick("behind and to the left", "atrás e à esquerda"),
    }
}

fn steering(lang: Lang, control: Control) -> &'static str {
    let [en, pt] = match control {
        Control::Repeat => [
            "Does what is inside so many times.",
            "Faz o que está dentro tantas vezes.",
        ],
        Control::While => [
            "Does what is inside for as long as the condition is true.",
            "Faz o que está dentro enquanto a condição for verdadeira.",
        ],
        Control::For => [
            "Repeats, counting with a variable.",
            "Repete, contando com uma variável.",
        ],
        Control::If => [
            "Does what is inside only if the condition is true.",
            "Faz o que está dentro só se a condição for verdadeira.",
        ],
        Control::Else => [
            "What to do when the condition is false.",
            "O que fazer quando a condição é falsa.",
        ],
        Control::Break => ["Leaves the loop.", "Sai do laço."],
        Control::End => ["Ends the program.", "Termina o programa."],
        Control::Procedure | Control::Recursion => {
            ["Teaches the robot a new command.", "Ensina um comando novo ao robô."]
        }
        Control::Return => [
            "Leaves the procedure, perhaps with a value.",
            "Sai do procedimento, talvez com um valor.",
        ],
        Control::Not => ["The opposite of a condition.", "O contrário de uma condição."],
        Control::And => ["True if both are.", "Verdadeiro se as duas forem."],
        Control::Or => ["True if either is.", "Verdadeiro se uma das duas for."],
        Control::Variable => ["Keeps a number under a name.", "Guarda um número com um nome."],
    };
    lang.pick(en, pt)
}
