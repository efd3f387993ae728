//! A world in words, for someone who cannot see it.

use super::{at_most, place};
use crate::report::Fact;
use crate::robot::{Command, Compass, Paint};
use crate::text::words::{Noun, count, grouped};
use crate::text::{Lang, Source, tr};
use crate::world::{Area, Cell, Decision, Floor, Ground, Mark, Rect, Square, World, WorldKind};

const MOST_ITEMS: usize = 25;
const MOST_ITEMS_OF_A_MEMBER: usize = 8;

pub(crate) fn world(lang: Lang, world: &World) -> Vec<Fact> {
    let describer = Describer { lang, world };
    let grid = &world.grid;
    let singly = |cells: Vec<Cell>| {
        cells
            .into_iter()
            .map(|cell| describer.location(Rect::of(cell)))
            .collect()
    };
    let patches = |test: &dyn Fn(Square) -> bool| describer.patches(&grid.area_where(test));
    let starts = &world.family.variations.starts;
    let lists = [
        (
            tr!(
                lang,
                "The robot starts in one of these ways:",
                "O robô começa de um destes modos:"
            ),
            starts
                .iter()
                .map(|start| place::pose(lang, world.frame, start))
                .collect(),
        ),
        (
            if starts.is_empty() {
                tr!(lang, "From the start:", "A partir do início:")
            } else {
                tr!(
                    lang,
                    "From the last of those starts:",
                    "A partir do último desses inícios:"
                )
            },
            Compass::ALL.map(|point| describer.way(point)).to_vec(),
        ),
        (tr!(lang, "Objects:", "Objetos:"), describer.objects()),
        (
            tr!(lang, "Beacons:", "Balizas:"),
            singly(grid.cells_where(|square| square.has(Mark::Beacon)).collect()),
        ),
        (tr!(lang, "Places:", "Lugares:"), describer.places()),
        (
            tr!(lang, "White paint:", "Tinta branca:"),
            patches(&|square| square.paint() == Some(Paint::White)),
        ),
        (
            tr!(lang, "Black paint:", "Tinta preta:"),
            patches(&|square| square.paint() == Some(Paint::Black)),
        ),
        (
            tr!(
                lang,
                "Each of these cells may be a wall or free:",
                "Cada uma destas casas pode ser parede ou estar livre:"
            ),
            patches(&|square| square.ground == Ground::MaybeWall),
        ),
        (
            tr!(
                lang,
                "Exactly one of these cells has a beacon:",
                "Exatamente uma destas casas tem uma baliza:"
            ),
            singly(world.family.beacons.clone()),
        ),
        (
            tr!(
                lang,
                "Inner walls, the nearest first:",
                "Paredes internas, das mais próximas às mais distantes:"
            ),
            describer.walls(),
        ),
    ];
    let mut facts = vec![Fact::Sentence(describer.size())];
    if !world.family.is_single_map() {
        let maps = count(lang, world.family.members(), Noun::Map);
        facts.push(Fact::Sentence(tr!(
            lang,
            "It is a family of {maps}.",
            "É uma família de {maps}."
        )));
    }
    if starts.is_empty() {
        facts.push(Fact::Sentence(describer.start()));
    }
    add_lists(&mut facts, lang, MOST_ITEMS, lists);
    facts
}

/// Each list is an introduction with its items. An empty one is left out.
fn add_lists(facts: &mut Vec<Fact>, lang: Lang, most: usize, lists: impl IntoIterator<Item = (String, Vec<String>)>) {
    for (intro, items) in lists {
        if !items.is_empty() {
            facts.push(Fact::List {
                intro,
                items: at_most(lang, most, items),
            });
        }
    }
}

/// A failing member of a family, as a drawing and in words.
pub(super) fn member(lang: Lang, text: &str) -> Vec<Fact> {
    let picture = text.rfind("map:").map_or(text, |start| &text[start..]);
    let mut facts = vec![
        Fact::Sentence(tr!(
            lang,
            "Here is a simple map of the family that shows it.",
            "Eis um mapa simples da família que mostra isso."
        )),
        Fact::Drawing(picture.to_owned()),
    ];
    if let Ok(world) = Source::new("", text).and_then(World::parse) {
        let describer = Describer { lang, world: &world };
        let beacons = world
            .grid
            .cells_where(|square| square.has(Mark::Beacon))
            .map(|cell| place::at(lang, world.frame, cell));
        let lists = [
            (
                tr!(lang, "Inner walls:", "Paredes internas:"),
                describer
                    .wall_patches()
                    .into_iter()
                    .map(|wall| describer.extent(wall))
                    .collect(),
            ),
            (tr!(lang, "Beacons:", "Balizas:"), beacons.collect::<Vec<_>>()),
            (tr!(lang, "Places:", "Lugares:"), describer.places()),
        ];
        facts.push(Fact::Sentence(describer.start()));
        add_lists(&mut facts, lang, MOST_ITEMS_OF_A_MEMBER, lists);
    }
    facts
}

struct Describer<'w> {
    lang: Lang,
    world: &'w World,
}

impl Describer<'_> {
    fn start(&self) -> String {
        let pose = place::pose(self.lang, self.world.frame, &self.world.start);
        tr!(self.lang, "The robot starts {pose}.", "O robô começa {pose}.")
    }

    fn size(&self) -> String {
        let (lang, World { grid, frame, .. }) = (self.lang, self.world);
        if frame.kind == WorldKind::Map {
            let (columns, rows) = (
                count(lang, grid.width, Noun::Column),
                count(lang, grid.height, Noun::Row),
            );
            return tr!(
                lang,
                "The map has {columns} and {rows}, counted from 0 at the north-west corner.",
                "O mapa tem {columns} e {rows}, contadas a partir de 0 no canto noroeste."
            );
        }
        let [wide, long] = [grid.width, grid.height].map(|cells| grouped(lang, cells / frame.cells_per_step));
        tr!(
            lang,
            "The world is {wide} steps from west to east, and {long} from south to north. x grows to the east, and y to the north.",
            "O mundo tem {wide} passos de oeste a leste e {long} de sul a norte. x cresce para o leste, e y para o norte."
        )
    }

    /// How far the robot could drive that way, and what it would meet.
    fn way(&self, point: Compass) -> String {
        let (lang, world) = (self.lang, self.world);
        let mut floor = Floor::new(world);
        for &cell in world.family.walls.iter().chain(&world.family.beacons) {
            floor.decide(cell, Some(Decision::Wall));
        }
        let mut robot = world.start;
        let steps = robot
            .obey(Command::Go(point, world.reach()), &mut floor, |_, _| {})
            .map_or(0, |effect| effect.value);
        let ahead = std::iter::successors(Some(robot.position), |at| Some(at.after_stride(point.heading())))
            .map(|at| at.cell());
        let blocker = ahead
            .take(4 * world.body.cells_per_step as usize + 1)
            .find(|&cell| floor.is_blocked(cell) != Ok(false));
        let what = match blocker.map(|cell| (world.object_at(cell), world.grid.at(cell))) {
            Some((Some(object), _)) => place::object_name(lang, &world.objects[object]),
            Some((_, square)) if square.has(Mark::Beacon) => tr!(lang, "a beacon", "uma baliza"),
            Some((_, square)) if square.ground != Ground::Wall => {
                tr!(
                    lang,
                    "a cell that varies from map to map",
                    "uma casa que varia de mapa para mapa"
                )
            }
            Some(_) => tr!(lang, "a wall", "uma parede"),
            None => tr!(
                lang,
                "something too close to one side",
                "algo perto demais de um dos lados"
            ),
        };
        let way = point.name(lang);
        match steps {
            0 => {
                tr!(
                    lang,
                    "to the {way}, the robot is right next to {what}",
                    "para o {way}, o robô já encontra {what}"
                )
            }
            _ => tr!(
                lang,
                "to the {way}, the robot can go {}, up to {what}",
                "para o {way}, o robô pode andar {}, até {what}",
                count(lang, steps, Noun::Step)
            ),
        }
    }

    fn objects(&self) -> Vec<String> {
        self.world
            .objects
            .iter()
            .map(|object| {
                format!(
                    "{}, {}",
                    place::object_name(self.lang, object),
                    self.location(object.bounds)
                )
            })
            .collect()
    }

    fn places(&self) -> Vec<String> {
        let is_an_object = |area: &Area| area.cells().any(|cell| self.world.object_at(cell).is_some());
        let places = self.world.places.iter().filter(|place| !is_an_object(&place.area));
        places
            .flat_map(|it| {
                let varies = self.world.family.variations.place(&it.name).is_some();
                self.patches(&it.area).into_iter().map(move |location| {
                    if varies {
                        tr!(
                            self.lang,
                            "place {} may be one cell {location}",
                            "o lugar {} pode ser uma casa {location}",
                            it.name
                        )
                    } else {
                        tr!(self.lang, "place {}, {location}", "lugar {}, {location}", it.name)
                    }
                })
            })
            .collect()
    }

    fn walls(&self) -> Vec<String> {
        let mut walls = self.wall_patches();
        walls.sort_by_key(|&wall| {
            let (robot, nearest) = (self.world.start.cell(), self.nearest(wall));
            robot.x.abs_diff(nearest.x) + robot.y.abs_diff(nearest.y)
        });
        walls.into_iter().map(|wall| self.location(wall)).collect()
    }

    /// The walls, less the outer ones, as rectangles at least a step long.
    fn wall_patches(&self) -> Vec<Rect> {
        let (grid, step) = (&self.world.grid, self.world.body.cells_per_step);
        let is_wall = |cell: &Cell| grid.at(*cell).ground == Ground::Wall;
        let mut inner = grid.bounds();
        // Peel off each outermost row or column for as long as it is nearly all wall.
        for side in (0..4).cycle().take(16 * step as usize) {
            let Rect { min, max } = inner;
            let (edge, rest) = match side {
                0 => (
                    Rect {
                        min,
                        max: Cell { y: min.y, ..max },
                    },
                    Rect {
                        min: min.moved(0, 1),
                        max,
                    },
                ),
                1 => (
                    Rect {
                        min: Cell { y: max.y, ..min },
                        max,
                    },
                    Rect {
                        min,
                        max: max.moved(0, -1),
                    },
                ),
                2 => (
                    Rect {
                        min,
                        max: Cell { x: min.x, ..max },
                    },
                    Rect {
                        min: min.moved(1, 0),
                        max,
                    },
                ),
                _ => (
                    Rect {
                        min: Cell { x: max.x, ..min },
                        max,
                    },
                    Rect {
                        min,
                        max: max.moved(-1, 0),
                    },
                ),
            };
            if edge.cells().filter(is_wall).count() * 20 >= edge.cells().count() * 19 {
                inner = rest;
            }
        }
        let walls = inner.cells().filter(is_wall).collect::<Area>().stacked();
        walls
            .into_iter()
            .filter(|wall| (wall.max.x - wall.min.x).max(wall.max.y - wall.min.y) + 1 >= step)
            .collect()
    }

    fn patches(&self, area: &Area) -> Vec<String> {
        area.stacked().into_iter().map(|patch| self.location(patch)).collect()
    }

    fn nearest(&self, Rect { min, max }: Rect) -> Cell {
        let robot = self.world.start.cell();
        Cell {
            x: robot.x.clamp(min.x, max.x),
            y: robot.y.clamp(min.y, max.y),
        }
    }

    fn extent(&self, Rect { min, max }: Rect) -> String {
        let (lang, frame) = (self.lang, self.world.frame);
        if frame.spot(min) == frame.spot(max) {
            return place::at(lang, frame, min);
        }
        tr!(
            lang,
            "from {} to {}",
            "da {} até a {}",
            place::spot(lang, frame.spot(min)),
            place::spot(lang, frame.spot(max))
        )
    }

    fn location(&self, area: Rect) -> String {
        let (lang, extent) = (self.lang, self.extent(area));
        let relative = place::from_robot(lang, self.world.frame, self.world.start.cell(), self.nearest(area));
        if area.min == area.max {
            format!("{extent}, {relative}")
        } else {
            tr!(
                lang,
                "{extent}; the nearest part is {relative}",
                "{extent}; a parte mais próxima fica {relative}"
            )
        }
    }
}
