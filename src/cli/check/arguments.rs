//! What `robo2csp check` can be asked.

use std::path::PathBuf;
use std::time::Duration;

use crate::cli::console::FormatOption;
use crate::cli::help::say;
use crate::cli::inputs::{LimitOptions, MapOptions, ProgramFile};
use crate::cli::questions::QuestionOptions;
use crate::engine::{Effort, Engine, Fdr, Limits, Options};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Engines {
    Native,
    Csp,
    Fdr,
    All,
}

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    #[command(flatten)]
    pub(super) program: ProgramFile,
    #[command(flatten)]
    pub(super) maps: MapOptions,
    #[arg(long, default_value = "native", value_name = say!("ENGINE", "MOTOR"))]
    #[arg(help = say!("What decides; all compares every engine present", "Quem decide; all compara todos os motores presentes"))]
    pub(super) engine: Engines,
    #[command(flatten)]
    pub(super) result: FormatOption,
    #[arg(long, value_name = say!("FILE", "ARQUIVO"), help = say!("Also write a page that replays the run", "Grava também uma página que reproduz a execução"))]
    pub(super) html: Option<PathBuf>,
    #[arg(long, value_name = say!("FILE", "ARQUIVO"), help = say!("Save a failing member of a family as a map", "Salva como mapa um membro da família que falha"))]
    pub(super) save_map: Option<PathBuf>,
    #[arg(long, help = say!("Work out the chance of passing, however long it takes", "Calcula a chance de passar, mesmo que demore"))]
    probability: bool,
    #[arg(long, value_name = say!("FILE", "ARQUIVO"), num_args = 0..=1)]
    #[arg(help = say!("Keep the CSPm model; by default, as PROGRAM.MAP.csp", "Guarda o modelo CSPm; por padrão, como PROGRAMA.MAPA.csp"))]
    pub(super) keep_model: Option<Option<PathBuf>>,
    #[arg(long, env = "ROBO2CSP_FDR", hide_env = true, value_name = say!("PATH", "CAMINHO"), display_order = 70)]
    #[arg(help = say!("FDR's refines, or its folder. Or set ROBO2CSP_FDR", "O refines do FDR, ou sua pasta. Ou defina ROBO2CSP_FDR"))]
    fdr: Option<PathBuf>,
    #[arg(long, alias = "timeout", default_value = "60", value_name = say!("SECONDS", "SEGUNDOS"), display_order = 70)]
    #[arg(help = say!("How long FDR may take on each map", "Quanto tempo o FDR pode levar em cada mapa"))]
    fdr_timeout: u64,
    #[arg(long, help = say!("Also say whether it deadlocks, in both senses", "Diz também se há deadlock, nos dois sentidos"))]
    pub(super) deadlock: bool,
    #[command(flatten)]
    pub(super) questions: QuestionOptions,
    #[command(flatten)]
    limits: LimitOptions,
}

impl Arguments {
    pub(super) fn options(&self) -> Options {
        let fdr = Fdr {
            location: self.fdr.clone(),
            patience: Duration::from_secs(self.fdr_timeout),
            ..Fdr::default()
        };
        Options {
            progress: Default::default(),
            limits: self.limits.over(Limits::default()),
            effort: if self.probability {
                Effort::Exhaustive
            } else {
                Effort::Usual
            },
            fdr,
        }
    }

    pub(super) fn engines(&self, fdr: &Fdr) -> Vec<Engine> {
        match self.engine {
            Engines::Native => vec![Engine::Native],
            Engines::Csp => vec![Engine::Csp],
            Engines::Fdr => vec![Engine::Fdr],
            Engines::All if self.fdr.is_some() || fdr.is_installed() => vec![Engine::Native, Engine::Csp, Engine::Fdr],
            Engines::All => vec![Engine::Native, Engine::Csp],
        }
    }
}
