//! The site for a class.

mod api;
mod bench;
mod form;
mod guard;
mod judging;
mod pages;
mod playground;
mod pool;
mod rate_limit;
mod refusal;
mod site;
mod store;
mod teacher;

use std::net::SocketAddr;
use std::sync::Arc;

use axum::Router;
use axum::extract::{DefaultBodyLimit, Path};
use axum::response::IntoResponse;
use axum::routing::{get, post};
pub(crate) use site::{Settings, Site};

use crate::workbench::{script, style_sheet};

/// A program may be 1 MiB, and grows when it is encoded for a form.
const MOST_BODY_BYTES: usize = 4 << 20;

fn router(site: &Arc<Site>) -> Router {
    Router::new()
        .route("/", get(pages::index))
        .route("/exercises/{exercise}", get(pages::exercise).post(pages::submit))
        .route("/submissions/{receipt}", get(pages::submission))
        .route("/playground", get(playground::page).post(playground::check))
        .route("/teacher", get(teacher::page).post(teacher::sign_in))
        .route("/teacher/sign-out", post(teacher::sign_out))
        .route("/teacher/submissions/{receipt}", get(teacher::submission))
        .route("/teacher/grades/{exercise}", get(teacher::grades))
        .route("/api/exercises", get(api::exercises))
        .route("/api/exercises/{exercise}", get(api::exercise))
        .route("/api/exercises/{exercise}/submissions", post(api::submit))
        .route("/api/submissions/{receipt}", get(api::submission))
        .route("/api/check", post(api::check))
        .route("/api/teacher/submissions", get(api::all_submissions))
        .route("/api/teacher/grades/{exercise}", get(teacher::grades))
        .route("/api/bench", post(bench::ask))
        .route("/api/bench/exercises/{exercise}", post(bench::hand_in))
        .route("/api/bench/submissions/{receipt}", get(bench::submission))
        .route("/api/bench/programs/{receipt}", get(bench::program))
        .route("/api/bench/tries", post(bench::earlier_tries))
        .route("/assets/{name}", get(asset))
        .fallback(async || refusal::Refusal::NotFound)
        .layer(DefaultBodyLimit::max(MOST_BODY_BYTES))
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

/// Serves until the process is stopped. Nothing needs saving then: a submission is on disk before it is acknowledged.
pub(crate) fn run(site: Site, address: SocketAddr, on_listening: impl FnOnce(SocketAddr)) -> std::io::Result<()> {
    tokio::runtime::Builder::new_multi_thread()
        .enable_all()
        .build()?
        .block_on(async {
            let socket = if address.is_ipv4() {
                tokio::net::TcpSocket::new_v4()
            } else {
                tokio::net::TcpSocket::new_v6()
            }?;
            socket.set_reuseaddr(cfg!(unix))?;
            socket.set_nodelay(true)?;
            socket.bind(address)?;
            // A whole class may connect in the same instant.
            let listener = socket.listen(4096)?;
            on_listening(listener.local_addr()?);
            let site = Arc::new(site);
            tokio::spawn(judging::catch_up(Arc::clone(&site)));
            axum::serve(
                listener,
                router(&site).into_make_service_with_connect_info::<SocketAddr>(),
            )
            .await
        })
}
