//! Worlds of the Stage simulator, where GoDonnie's users run their programs.

mod bitmap;
mod includes;
mod outline;
mod raster;
mod shapes;
mod syntax;

use super::{Body, Cell, Family, Frame, Grid, Ground, NamedArea, Object, Rect, Robot, World, WorldKind};
use crate::files::Files;
use crate::robot::{Heading, MAX_POSITION};
use crate::text::{Diagnostic, Problem, Source, phrase};
use includes::Includes;
use raster::Raster;
use shapes::{Pose, Scene, Shape};

const MAX_METRES: i32 = 30;
/// The open floor kept around a world with no outer wall, in cells: 100 steps.
const OPEN_MARGIN: i32 = 500;
/// The most cells that all outlines together may span, which bounds the time to draw them.
const MOST_DRAWING: i64 = 300_000_000;

pub(super) fn load(source: Source, files: &dyn Files) -> Result<World, Diagnostic> {
    let includes = Includes::among(files);
    let mut scene = Scene::default();
    scene.add(&syntax::read(&source, &includes)?, Pose::default(), &includes)?;
    let refuse = |problem: Problem| problem.in_file(source.name());
    let robot = scene.robot.ok_or_else(|| refuse(no_robot()))?;
    let extent = extent(&scene, robot).map_err(refuse)?;
    let raster = Raster {
        origin: Cell {
            x: -extent.min.x,
            y: -extent.min.y,
        },
    };
    let body = &Body::DONNIE;
    let mut world = World {
        included: includes.into_opened(),
        warnings: Vec::new(),
        grid: Grid::new(extent.max.x - extent.min.x + 1, extent.max.y - extent.min.y + 1),
        start: Robot::new(
            raster.cell(robot.at).centre(),
            Heading::new(90 - (robot.degrees % 360.0).round() as i32),
        ),
        body,
        frame: Frame {
            kind: WorldKind::Stage,
            origin: raster.origin,
            cells_per_step: body.cells_per_step,
        },
        objects: Vec::new(),
        owners: Vec::new(),
        places: Vec::new(),
        family: Family::default(),
        paint_outside: Default::default(),
        source,
    };
    for shape in &scene.shapes {
        draw(&mut world, raster, shape);
    }
    if world.grid.at(world.start.cell()).is_solid() {
        let message = phrase!(
            "The robot starts inside a wall or an object.",
            "O robô começa dentro de uma parede ou de um objeto."
        );
        return Err(Problem::new("blocked-start", message).in_file(world.name()));
    }
    Ok(world)
}

/// The cells that the grid must cover, with the world's origin at cell 0, 0.
fn extent(scene: &Scene, robot: Pose) -> Result<Rect, Problem> {
    let raster = Raster::default();
    let start = raster.cell(robot.at);
    let footprint = |shape: &Shape| raster.bounds(&shape.footprint);
    let is_enclosed = scene
        .shapes
        .iter()
        .filter(|shape| shape.is_fenced)
        .filter_map(footprint)
        .any(|fence| fence.contains(start));
    let contents = scene
        .shapes
        .iter()
        .filter_map(footprint)
        .fold(Rect::of(start), Rect::hull);
    let side = |low: i32, high: i32| i64::from(high) - i64::from(low) + 1;
    let outlines = scene
        .shapes
        .iter()
        .flat_map(|shape| shape.solids.iter().chain([&shape.footprint]));
    let drawing = outlines.filter_map(|outline| {
        let bounds = raster.bounds(outline)?;
        let [width, height] =
            [side(bounds.min.x, bounds.max.x), side(bounds.min.y, bounds.max.y)].map(|side| side.min(1 << 16));
        Some(width * height + (width + height) * outline.len() as i64)
    });
    let farthest = MAX_POSITION * Body::DONNIE.cells_per_step - OPEN_MARGIN;
    let is_too_wide = side(contents.min.x, contents.max.x).max(side(contents.min.y, contents.max.y))
        > i64::from(MAX_METRES) * 100 + 1;
    if is_too_wide
        || contents.clipped(Rect::of(Cell::default()).grown(farthest)) != contents
        || drawing.sum::<i64>() > MOST_DRAWING
    {
        let message = phrase!(
            "This world is too large or too crowded. It may span {MAX_METRES} by {MAX_METRES} metres, near its origin.",
            "Este mundo é grande ou cheio demais. Ele pode ocupar {MAX_METRES} por {MAX_METRES} metros, perto da origem."
        );
        return Err(Problem::new("world-too-large", message));
    }
    Ok(if is_enclosed {
        contents
    } else {
        contents.grown(OPEN_MARGIN)
    })
}

fn draw(world: &mut World, raster: Raster, shape: &Shape) {
    let Some(bounds) = raster.bounds(&shape.footprint) else {
        return;
    };
    let object = (!shape.is_scenery && !shape.solids.is_empty()).then_some(world.objects.len() as u32);
    if object.is_some() {
        world.objects.push(Object {
            name: shape.name.clone(),
            colour: shape.colour,
            bounds,
        });
        world.owners.resize(world.grid.squares.len(), 0);
    }
    if let Some(name) = shape.name.clone()
        && !shape.is_scenery
    {
        match world.places.iter_mut().find(|place| place.name == name) {
            Some(place) => place.area.0.push(bounds),
            None => world.places.push(NamedArea {
                name,
                area: bounds.into(),
            }),
        }
    }
    let mut mark = |cell| {
        if let Some(index) = world.grid.index(cell) {
            world.grid.squares[index].ground = if object.is_some() { Ground::Object } else { Ground::Wall };
            if let Some(object) = object {
                world.owners[index] = object;
            }
        }
    };
    for outline in &shape.solids {
        raster.fill(outline, &mut mark);
    }
    if shape.is_fenced {
        raster.stroke(&shape.footprint, &mut mark);
    }
}

fn no_robot() -> Problem {
    Problem::new(
        "no-robot",
        phrase!("This world has no robot.", "Este mundo não tem robô."),
    )
    .help(phrase!(
        "Add one: donnie(pose [0 0 0 90])",
        "Acrescente um: donnie(pose [0 0 0 90])"
    ))
}
