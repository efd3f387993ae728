//! The site for a class.

mod api;
mod bench;
mod caller;
mod class_list;
mod exercise_folder;
mod form;
mod guard;
mod judging;
mod listening;
mod names;
mod pages;
mod playground;
mod pool;
mod rate_limit;
mod refusal;
mod secret;
mod sign_in;
mod site;
mod store;
mod teacher;

use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr};
use std::sync::{Arc, mpsc};

use axum::Router;
use axum::extract::{DefaultBodyLimit, Path};
use axum::response::IntoResponse;
use axum::routing::{get, post};
pub(crate) use site::{Settings, Site};

use crate::workbench::{script, style_sheet};

/// A class's zip, in base64.
const MOST_TEACHERS_BYTES: usize = 360 << 20;

fn router(site: &Arc<Site>) -> Router {
    let large = DefaultBodyLimit::max(MOST_TEACHERS_BYTES);
    Router::new()
        .route("/", get(pages::index))
        .route("/exercises/{exercise}", get(pages::exercise).post(pages::submit))
        .route("/submissions/{receipt}", get(pages::submission))
        .route("/playground", get(playground::page).post(playground::check))
        .route("/sign-in", post(sign_in::pupil))
        .route("/sign-out", post(sign_in::pupil_out))
        .route("/teacher", get(teacher::class_view::page).post(sign_in::teacher))
        .route("/teacher/enter/{key}", get(sign_in::enter))
        .route("/teacher/sign-out", post(sign_in::teacher_out))
        .route("/teacher/live", get(teacher::class_view::live))
        .route("/teacher/submissions", get(teacher::hand_ins::page))
        .route(
            "/teacher/submissions/{receipt}",
            get(teacher::hand_ins::one).post(teacher::hand_ins::set_void),
        )
        .route("/teacher/grades/{exercise}", get(teacher::downloads::grades))
        .route("/teacher/gradebook", get(teacher::downloads::gradebook))
        .route("/teacher/backup", get(teacher::backup::backup))
        .route(
            "/teacher/pupils",
            get(teacher::pupils::page).post(teacher::pupils::change),
        )
        .route("/teacher/exercises", get(teacher::exercises::shelf))
        .route("/teacher/new", get(teacher::exercises::editor))
        .route("/teacher/edit/{exercise}", get(teacher::exercises::editor))
        .route("/teacher/try/{exercise}", get(teacher::exercises::trying))
        .route("/teacher/grade", get(teacher::exercises::grade_page))
        .route("/api/teacher/errands", post(teacher::exercises::errand).layer(large))
        .route("/api/teacher/grading", post(teacher::exercises::grade).layer(large))
        .route("/api/exercises", get(api::exercises))
        .route("/api/exercises/{exercise}", get(api::exercise))
        .route("/api/exercises/{exercise}/submissions", post(api::submit))
        .route("/api/submissions/{receipt}", get(api::submission))
        .route("/api/check", post(api::check))
        .route("/api/teacher/submissions", get(api::all_submissions))
        .route("/api/teacher/grades/{exercise}", get(teacher::downloads::grades))
        .route("/api/bench", post(bench::ask))
        .route("/api/bench/exercises/{exercise}", post(bench::hand_in))
        .route("/api/bench/submissions/{receipt}", get(bench::submission))
        .route("/api/bench/programs/{receipt}", get(bench::program))
        .route("/api/bench/tries", post(bench::earlier_tries))
        .route("/assets/{name}", get(asset))
        .fallback(async || refusal::Refusal::NotFound)
        .layer(DefaultBodyLimit::max(guard::MOST_BODY_BYTES))
        .layer(axum::middleware::from_fn_with_state(
            Arc::clone(site),
            guard::every_request,
        ))
        .with_state(Arc::clone(site))
}

async fn asset(Path(name): Path<String>) -> pages::Page {
    let (kind, body) = match script(&name) {
        Some(text) => ("text/javascript; charset=utf-8", text.to_owned()),
        None if name == "page.css" => ("text/css; charset=utf-8", style_sheet()),
        None => return Err(refusal::Refusal::NotFound),
    };
    Ok(([("content-type", kind), ("cache-control", "max-age=600")], body).into_response())
}

/// What the site has to tell whoever started it.
pub(crate) enum News {
    Listening {
        /// For this computer's own browser.
        address: SocketAddr,
        class_addresses: Vec<String>,
        /// Opens the teacher's page with no secret, once.
        teachers_door: String,
    },
    CannotAccept(std::io::Error),
}

/// Serves until it is interrupted. A submission is on disk before it is acknowledged, so a kill loses nothing either.
pub(crate) fn run(site: Site, address: SocketAddr, mut tell: impl FnMut(News)) -> std::io::Result<()> {
    let site = Arc::new(site);
    let runtime = tokio::runtime::Builder::new_multi_thread().enable_all().build()?;
    let within = runtime.enter();
    let listener = listening::listen(address)?;
    // `None` is the word to stop.
    let (sender, inbox) = mpsc::channel();
    let interrupter = sender.clone();
    listening::on_interruption(move || {
        let _ = interrupter.send(None);
    })?;

    let mut address = listener.local_addr()?;
    let class_addresses = site
        .class_addresses
        .get_or_init(|| listening::reachable_at(address))
        .clone();
    if address.ip().is_unspecified() {
        address.set_ip(if address.is_ipv4() {
            Ipv4Addr::LOCALHOST.into()
        } else {
            Ipv6Addr::LOCALHOST.into()
        });
    }
    let teachers_door = format!("http://{address}/teacher/enter/{}", sign_in::new_entry_key(&site)?);
    tokio::spawn(judging::catch_up(Arc::clone(&site)));
    let complain = move |error| {
        let _ = sender.send(Some(News::CannotAccept(error)));
    };
    tokio::spawn(listening::accept(listener, router(&site), complain));
    tell(News::Listening {
        address,
        class_addresses,
        teachers_door,
    });
    while let Ok(Some(news)) = inbox.recv() {
        tell(news);
    }
    site.store.close();
    drop(within);
    runtime.shutdown_background();
    Ok(())
}
