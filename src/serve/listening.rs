//! Accepts connections, drops those that idle, and stops in good order.

use std::net::SocketAddr;
use std::pin::pin;
use std::time::{Duration, Instant};

use axum::Router;
use axum::extract::ConnectInfo;
use hyper::service::{Service, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::net::{TcpListener, TcpSocket, TcpStream};
use tokio::time::{sleep, timeout};

/// To send a request's head, or to idle before the next.
const HEAD_TIME: Duration = Duration::from_secs(10);
/// After this a connection takes no new request, and after as long again it is dropped, even by one who never reads.
const LIFETIME: Duration = Duration::from_secs(600);

pub(super) fn listen(address: SocketAddr) -> std::io::Result<TcpListener> {
    // The usual limit of 1,024 open files is few for a school.
    #[cfg(unix)]
    {
        use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
        let Rlimit { current, maximum } = getrlimit(Resource::Nofile);
        let current = current.map(|now| now.max(maximum.unwrap_or(u64::MAX).min(10_240)));
        let _ = setrlimit(Resource::Nofile, Rlimit { current, maximum });
    }
    let socket = if address.is_ipv4() {
        TcpSocket::new_v4()
    } else {
        TcpSocket::new_v6()
    }?;
    socket.set_reuseaddr(cfg!(unix))?;
    socket.set_nodelay(true)?;
    socket.bind(address)?;
    // A whole class may connect in the same instant.
    socket.listen(4096)
}

/// `complain` is told, once a minute at most, why connections cannot be taken.
pub(super) async fn accept(listener: TcpListener, router: Router, complain: impl Fn(std::io::Error)) {
    let mut complained = None::<Instant>;
    loop {
        match listener.accept().await {
            Ok((stream, peer)) => {
                tokio::spawn(converse(stream, peer, router.clone()));
            }
            Err(error) if error.kind() == std::io::ErrorKind::ConnectionAborted => {}
            Err(error) => {
                if complained.is_none_or(|at| at.elapsed().as_secs() >= 60) {
                    complained = Some(Instant::now());
                    complain(error);
                }
                sleep(Duration::from_millis(100)).await;
            }
        }
    }
}

async fn converse(stream: TcpStream, peer: SocketAddr, router: Router) {
    let routes = TowerToHyperService::new(router);
    let service = service_fn(move |mut request: hyper::Request<_>| {
        request.extensions_mut().insert(ConnectInfo(peer));
        routes.call(request)
    });
    let mut builder = hyper::server::conn::http1::Builder::new();
    builder.timer(TokioTimer::new()).header_read_timeout(HEAD_TIME);
    let mut connection = pin!(builder.serve_connection(TokioIo::new(stream), service));
    if timeout(LIFETIME, connection.as_mut()).await.is_err() {
        connection.as_mut().graceful_shutdown();
        let _ = timeout(LIFETIME, connection).await;
    }
}

/// Calls `stop` on Ctrl+C, on a request to end, or when its window is closed on Windows.
pub(super) fn on_interruption(stop: impl Fn() + Clone + Send + 'static) -> std::io::Result<()> {
    macro_rules! watch {
        ($($signal:expr),*) => {$(
            let (mut signal, notify) = ($signal?, stop.clone());
            tokio::spawn(async move {
                signal.recv().await;
                notify();
            });
        )*};
    }
    #[cfg(unix)]
    {
        use tokio::signal::unix::{SignalKind, signal};
        watch!(signal(SignalKind::interrupt()), signal(SignalKind::terminate()));
    }
    #[cfg(windows)]
    {
        use tokio::signal::windows::{ctrl_break, ctrl_c, ctrl_close};
        watch!(ctrl_c(), ctrl_break(), ctrl_close());
    }
    Ok(())
}

/// The addresses by which other computers can reach a site that listens on `address`.
pub(super) fn reachable_at(address: SocketAddr) -> Vec<String> {
    let mut hosts = vec![address.ip()];
    if address.ip().is_unspecified() {
        let interfaces = if_addrs::get_if_addrs().unwrap_or_default();
        hosts = interfaces
            .iter()
            .filter(|it| !it.is_link_local())
            .map(if_addrs::Interface::ip)
            .filter(|ip| ip.is_ipv4())
            .collect();
    }
    hosts.retain(|ip| !ip.is_loopback());
    hosts
        .into_iter()
        .map(|ip| format!("http://{}/", SocketAddr::new(ip, address.port())))
        .collect()
}
