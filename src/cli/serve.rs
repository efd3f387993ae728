//! `robo2csp serve`.

use std::net::{SocketAddr, ToSocketAddrs};
use std::path::PathBuf;

use super::Exit;
use super::console::Console;
use super::help::say;
use crate::serve::{self, News, Settings, Site};
use crate::text::{Diagnostic, Lang, Problem, phrase, tr};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[arg(value_name = say!("EXERCISES", "EXERCÍCIOS"), help = say!("A folder of exercises, which may be empty, or one exercise", "Uma pasta de exercícios, que pode estar vazia, ou um só exercício"))]
    exercises: PathBuf,
    #[arg(long, default_value = "127.0.0.1:8080", value_parser = address, value_name = say!("ADDRESS", "ENDEREÇO"))]
    #[arg(help = say!("Where to listen; 0.0.0.0:8080 lets the whole network in", "Onde escutar; 0.0.0.0:8080 abre para toda a rede"))]
    listen: SocketAddr,
    #[arg(long, default_value = "robo2csp-data", value_name = say!("DIR", "PASTA"))]
    #[arg(help = say!("Keep the submissions and the teacher's secret here", "Guarda aqui as entregas e o segredo de quem dá a aula"))]
    data: PathBuf,
    #[arg(long, default_value = "100", value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    #[arg(help = say!(
        "Requests a second from one address, with 20 seconds' worth allowed at once",
        "Pedidos por segundo de um mesmo endereço; o equivalente a 20 segundos pode vir de uma vez"
    ))]
    rate: u32,
    #[arg(long, help = say!("Open the teacher's page in this computer's browser", "Abre a página de quem dá a aula no navegador deste computador"))]
    open: bool,
}

/// A port alone is on loopback.
fn address(text: &str) -> Result<SocketAddr, &'static str> {
    let named = || text.to_socket_addrs().ok()?.min();
    text.parse()
        .ok()
        .map(|port| SocketAddr::from(([127, 0, 0, 1], port)))
        .or_else(named)
        .ok_or(say!("write it like 127.0.0.1:8080", "escreva como 127.0.0.1:8080"))
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Result<Exit, Diagnostic> {
    let lang = console.lang;
    let site = Site::open(&Settings {
        exercises: arguments.exercises.clone(),
        data: arguments.data.clone(),
        lang,
        rate: arguments.rate,
    })?;
    console.diagnose(site.catalogue().warnings());
    let (secret, path) = (&site.secret.text, site.secret.path.display());
    let about_secret = if site.secret.is_new {
        tr!(
            lang,
            "The teacher's secret is {secret} and is kept in {path}",
            "O segredo de quem dá a aula é {secret} e fica guardado em {path}"
        )
    } else {
        tr!(
            lang,
            "The teacher's secret is in {path}",
            "O segredo de quem dá a aula está em {path}"
        )
    };
    let tell = |news| match news {
        News::Listening {
            address,
            class_addresses,
            teachers_door,
        } => {
            console.say(tr!(
                lang,
                "The site is at http://{address}/",
                "O site está em http://{address}/"
            ));
            console.say(about_secret.clone());
            console.say(way_in(lang, arguments.listen, &class_addresses));
            console.say(tr!(lang, "Press Ctrl+C to stop it.", "Tecle Ctrl+C para encerrá-lo."));
            if arguments.open && open::that_detached(&teachers_door).is_err() {
                console.say(tr!(
                    lang,
                    "No browser could be opened. Go to {teachers_door}",
                    "Não foi possível abrir um navegador. Vá a {teachers_door}"
                ));
            }
        }
        News::CannotAccept(error) => {
            let message = phrase!(
                "New connections must wait until idle ones time out: {error}.",
                "Novas conexões têm de esperar que as ociosas expirem: {error}."
            );
            console.diagnose([&Problem::new("cannot-accept", message).warning_in(&arguments.listen.to_string())]);
        }
    };
    serve::run(site, arguments.listen, tell).map_err(|error| {
        let message = phrase!(
            "The site cannot listen here: {error}.",
            "O site não consegue escutar aqui: {error}."
        );
        Problem::new("cannot-listen", message)
            .help(phrase!(
                "Choose another port with --listen.",
                "Escolha outra porta com --listen."
            ))
            .in_file(&arguments.listen.to_string())
    })?;
    Ok(Exit::Pass)
}

fn way_in(lang: Lang, listening: SocketAddr, class_addresses: &[String]) -> String {
    let port = listening.port();
    if listening.ip().is_loopback() {
        return tr!(
            lang,
            "Only this computer can open it. To let the class in, add --listen 0.0.0.0:{port}",
            "Só este computador pode abri-lo. Para a turma entrar, acrescente --listen 0.0.0.0:{port}"
        );
    }
    if class_addresses.is_empty() {
        return tr!(
            lang,
            "This computer seems to be on no network.",
            "Este computador parece não estar em nenhuma rede."
        );
    }
    let addresses = class_addresses.join(lang.pick(" or ", " ou "));
    tr!(lang, "The class can open {addresses}", "A turma pode abrir {addresses}")
}
