//! Reads Moodle's grading worksheet, and finds whose work each of its rows is for.

use csv::StringRecord;
use rustc_hash::{FxHashMap, FxHashSet};

use super::owners::namesakes;
use super::student::{HandIn, Platform, Student};
use super::words::{Words, name_key};
use crate::text::words::{fold, joined, shortened};
use crate::text::{Diagnostic, Line, Problem, Source, phrase};

/// A column's heading in English, Portuguese and Spanish.
type Heading = [&'static str; 3];

const IDENTIFIER: Heading = ["Identifier", "Identificador", "Identificador"];
const NAME: Heading = ["Full name", "Nome completo", "Nombre completo"];
const STATUS: Heading = ["Status", "Status", "Estado"];
const GROUP: Heading = ["Group", "Grupo", "Grupo"];
const GRADE: Heading = ["Grade", "Nota", "Calificación"];
const MAXIMUM: Heading = ["Maximum Grade", "Nota máxima", "Calificación máxima"];
const SCALE: Heading = ["Scale", "Escala", "Escala"];
const FEEDBACK: Heading = [
    "Feedback comments",
    "Comentários de feedback",
    "Comentarios de retroalimentación",
];

const DRAFT_WORDS: [&str; 3] = ["draft", "rascunho", "borrador"];
const LATE_WORDS: [&str; 4] = ["late", "atrasado", "tarde", "despues"];

pub(crate) struct Worksheet {
    pub(crate) name: String,
    pub(crate) delimiter: u8,
    pub(crate) header: StringRecord,
    pub(crate) rows: Vec<Row>,
    pub(crate) grade: usize,
    pub(crate) maximum: usize,
    /// Moodle leaves this column out if the assignment takes no comments.
    pub(crate) feedback: Option<usize>,
}

pub(crate) struct Row {
    pub(crate) cells: Vec<String>,
    /// Where marking is blind, Moodle's word for a participant.
    pub(crate) name: String,
    pub(crate) id: String,
    /// The student or group whose work it is for, by their place in the class.
    pub(crate) owner: Option<usize>,
    participant: Words,
    is_named: bool,
    group: Option<String>,
    status: Words,
}

impl Worksheet {
    pub(crate) fn read(source: &Source) -> Result<Self, Diagnostic> {
        let records = |delimiter| {
            let mut builder = csv::ReaderBuilder::new();
            builder.delimiter(delimiter).flexible(true).has_headers(false);
            builder.from_reader(source.text().as_bytes()).into_records().flatten()
        };
        let is_header = |record: &StringRecord| column(record, IDENTIFIER).is_some();
        let has_header = |&delimiter: &u8| records(delimiter).take(10).any(|record| is_header(&record));
        let delimiter = [b',', b';', b'\t'].into_iter().find(has_header).unwrap_or(b',');
        let mut records = records(delimiter).skip_while(|record| !is_header(record));
        let header = records.next().unwrap_or_default();
        if column(&header, SCALE).is_some() {
            return Err(graded_by_scale().in_file(source.name()));
        }
        let required = |heading| column(&header, heading).ok_or_else(|| no_column(heading).in_file(source.name()));
        let (identifier, grade, maximum) = (required(IDENTIFIER)?, required(GRADE)?, required(MAXIMUM)?);
        let [name, status, group] = [NAME, STATUS, GROUP].map(|heading| column(&header, heading));
        let mut rows = Vec::new();
        for record in records.filter(|record| record.iter().any(|cell| !cell.trim().is_empty())) {
            let mut cells: Vec<_> = record.iter().map(str::to_owned).collect();
            cells.resize(cells.len().max(header.len()), String::new());
            if number(&cells[maximum]).is_none() {
                let message = phrase!(
                    "The maximum grade \"{}\" is not a number.",
                    "A nota máxima \"{}\" não é um número.",
                    shortened(&cells[maximum], 40)
                );
                let line = Line(record.position().map_or(1, |position| position.line() as u32));
                return Err(source.error_at(source.line_text(line), Problem::new("bad-worksheet", message)));
            }
            let written = cells[identifier].trim();
            let (participant, id) = written.split_at(written.trim_end_matches(|c: char| c.is_ascii_digit()).len());
            rows.push(Row {
                name: name.map_or(participant, |column| &cells[column]).trim().to_owned(),
                id: id.to_owned(),
                owner: None,
                participant: Words::of(participant),
                is_named: name.is_some(),
                group: group.map(|column| cells[column].trim().to_owned()),
                status: status.map(|column| Words::of(&cells[column])).unwrap_or_default(),
                cells,
            });
        }
        Ok(Self {
            name: source.name().to_owned(),
            feedback: column(&header, FEEDBACK),
            delimiter,
            header,
            rows,
            grade,
            maximum,
        })
    }

    /// Gives each row its owner, and each hand-in what its rows say of it. Warns of those that have no row.
    pub(super) fn assign_rows(&mut self, hand_ins: &mut Vec<HandIn>) -> Option<Diagnostic> {
        let index = Index::of(&self.rows);
        // Someone on the roster has not missed the work if their group handed it in.
        let rows_of = |hand_in: &HandIn| index.rows_for(&self.rows, &hand_in.student).unwrap_or_default();
        let served: FxHashSet<_> = hand_ins
            .iter()
            .filter(|it| !it.uploads.is_empty())
            .flat_map(rows_of)
            .collect();
        hand_ins.retain(|it| !it.uploads.is_empty() || !rows_of(it).iter().any(|row| served.contains(row)));
        let mut claims = vec![Vec::new(); self.rows.len()];
        let mut unlisted = Vec::new();
        for (place, hand_in) in hand_ins.iter_mut().enumerate() {
            let rows = index.rows_for(&self.rows, &hand_in.student).unwrap_or_else(|problem| {
                hand_in.doubts.push(problem);
                Vec::new()
            });
            if rows.is_empty() && !hand_in.uploads.is_empty() {
                unlisted.push(hand_in.student.name.clone());
            }
            for row in rows {
                claims[row].push(place);
            }
        }
        for (row, claimants) in self.rows.iter_mut().zip(claims) {
            row.owner = claimants.first().copied();
            let says = |words: &[&str]| words.iter().any(|word| row.status.without(&Words::of(word)).is_some());
            for &place in &claimants {
                let hand_in = &mut hand_ins[place];
                hand_in.is_late |= says(&LATE_WORDS);
                if claimants.len() > 1 {
                    hand_in.doubt_once(shared_row(&row.name));
                } else if says(&DRAFT_WORDS) {
                    hand_in.doubt_once(draft());
                }
            }
        }
        let names = shortened(&joined(&unlisted, ", "), 400);
        let message = phrase!(
            "These students have no row in the worksheet: {names}.",
            "Estes estudantes não têm linha na planilha: {names}."
        );
        (!unlisted.is_empty()).then(|| Problem::new("not-in-worksheet", message).warning_in(&self.name))
    }
}

#[derive(Default)]
struct Index {
    by_id: FxHashMap<String, usize>,
    by_name: FxHashMap<String, Vec<usize>>,
    by_group: FxHashMap<String, Vec<usize>>,
}

impl Index {
    fn of(rows: &[Row]) -> Self {
        let mut index = Self::default();
        for (number, row) in rows.iter().enumerate() {
            index.by_id.insert(row.id.clone(), number);
            index
                .by_name
                .entry(Words::of(&row.name).key())
                .or_default()
                .push(number);
            if let Some(group) = &row.group {
                index.by_group.entry(name_key(group)).or_default().push(number);
            }
        }
        index
    }

    /// A group's number may equal a participant's, so a number counts only where the names agree.
    fn rows_for(&self, rows: &[Row], student: &Student) -> Result<Vec<usize>, Problem> {
        let key = Words::of(&student.name).key();
        let numbered = student
            .id_on(Platform::Moodle)
            .and_then(|id| self.by_id.get(id))
            .copied();
        if let Some(row) = numbered
            && rows[row].is_called(&student.name)
        {
            return Ok(vec![row]);
        }
        if let Some(members) = self.by_group.get(&name_key(&student.name)) {
            return members_of(&student.name, members, rows);
        }
        match (numbered, self.by_name.get(&key).map(Vec::as_slice)) {
            (Some(row), _) => Err(other_name(&rows[row])),
            (None, Some(&[only])) if student.id.is_none() && !key.is_empty() => Ok(vec![only]),
            _ => Ok(Vec::new()),
        }
    }
}

/// `alike` are the rows of the groups whose names differ from `group` in no more than case, accents and signs.
fn members_of(group: &str, alike: &[usize], rows: &[Row]) -> Result<Vec<usize>, Problem> {
    if alike.iter().all(|&row| rows[row].group == rows[alike[0]].group) {
        return Ok(alike.to_vec());
    }
    let mut exact = alike.to_vec();
    exact.retain(|&row| rows[row].group.as_deref() == Some(group));
    if exact.is_empty() { Err(namesakes()) } else { Ok(exact) }
}

impl Row {
    /// Older versions of Moodle put the group and a hyphen before each member's name.
    fn is_called(&self, name: &str) -> bool {
        let own = Words::of(&self.name);
        let mut forms = std::iter::once(name).chain(name.match_indices('-').map(|(at, _)| &name[at + 1..]));
        (!self.is_named && self.group.is_none())
            || name == self.name
            || forms.any(|form| {
                [&own, &self.participant]
                    .iter()
                    .any(|known| Words::of(form).name_the_same(known))
            })
    }
}

fn column(header: &StringRecord, heading: Heading) -> Option<usize> {
    let is_it = |cell: &str| {
        heading
            .iter()
            .any(|name| fold(name).split_whitespace().eq(fold(cell).split_whitespace()))
    };
    header.iter().position(is_it)
}

pub(crate) fn number(text: &str) -> Option<f64> {
    text.trim()
        .replace(',', ".")
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
}

fn no_column([english, portuguese, _]: Heading) -> Problem {
    let message = phrase!(
        "The worksheet has no column \"{english}\" or \"{portuguese}\".",
        "A planilha não tem a coluna \"{portuguese}\" nem \"{english}\"."
    );
    let help = phrase!(
        "Only English, Portuguese and Spanish are supported. Set Moodle to one of them, and use \"Download grading worksheet\".",
        "Só português, inglês e espanhol são aceitos. Ponha o Moodle em um deles e baixe a planilha de notas."
    );
    Problem::new("bad-worksheet", message).help(help)
}

fn graded_by_scale() -> Problem {
    let message = phrase!(
        "This assignment is graded on a scale, and scales are not supported.",
        "Esta tarefa é avaliada por uma escala, e escalas não são aceitas."
    );
    let help = phrase!(
        "Set its grade type to Point and download the worksheet again, or leave out --worksheet.",
        "Mude o tipo de nota para Pontos e baixe a planilha de novo, ou não use --worksheet."
    );
    Problem::new("bad-worksheet", message).help(help)
}

fn other_name(Row { id, name, .. }: &Row) -> Problem {
    let message = phrase!(
        "In the worksheet, number {id} is {name}, so it is not certain whose work this is.",
        "Na planilha, o número {id} é de {name}, então não se sabe ao certo de quem é este trabalho."
    );
    Problem::new("unknown-owner", message)
}

fn shared_row(name: &str) -> Problem {
    let message = phrase!(
        "More than one hand-in fits the worksheet's row for {name}.",
        "Mais de uma entrega corresponde à linha de {name} na planilha."
    );
    Problem::new("unknown-owner", message)
}

fn draft() -> Problem {
    let message = phrase!(
        "The worksheet says that this is a draft, which was not submitted.",
        "A planilha diz que isto é um rascunho, que não foi enviado."
    );
    Problem::new("draft", message)
}
