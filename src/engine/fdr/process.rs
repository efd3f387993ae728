//! Finds `refines` and runs it, leaving no process or file behind.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use wait_timeout::ChildExt;

use super::Trouble;

/// A hidden event is named in a revealed trace, or in the behaviours that `--divide` gives. Either will do.
const ARGUMENTS: [&str; 5] = [
    "--format=framed_json",
    "--quiet",
    "--reveal-taus",
    "--divide",
    "--refinement-bfs-workers=1",
];
/// Guards against a fault in older versions, at the cost of compiling the model again for each assertion.
const NO_REUSE: &str = "--compiler-reuse-machines=off";
const FIRST_TO_REUSE_SAFELY: [u32; 3] = [4, 2, 2];
const PATIENCE_FOR_VERSION: Duration = Duration::from_secs(5);

const USUAL_FOLDERS: [&str; 5] = [
    "/opt/fdr/bin",
    "/usr/local/fdr4/bin",
    "/Applications/FDR4.app/Contents/MacOS",
    r"C:\Program Files\FDR\bin",
    r"C:\Program Files\FDR4\bin",
];

const MOST_OUTPUT: u64 = 256 << 20;

/// Where `refines` is. If the user names a file or a folder, nowhere else is tried.
pub(super) fn locate(named: Option<&Path>) -> Option<PathBuf> {
    let inside = |folder: &Path| which::which(folder.join("refines")).ok();
    match named {
        Some(path) if path.is_dir() => inside(path),
        Some(path) => which::which(path).ok(),
        None => which::which("refines")
            .ok()
            .or_else(|| USUAL_FOLDERS.iter().find_map(|folder| inside(Path::new(folder)))),
    }
}

pub(super) struct Finished {
    pub(super) status: ExitStatus,
    pub(super) output: String,
    pub(super) complaints: String,
}

pub(super) fn check(
    refines: &Path,
    model: &str,
    patience: Duration,
    interrupted: &AtomicBool,
) -> Result<Finished, Trouble> {
    let told = run(
        refines,
        &["--version"],
        "",
        patience.min(PATIENCE_FOR_VERSION),
        interrupted,
    );
    let version = told.ok().and_then(|told| version_in(&(told.output + &told.complaints)));
    let mut arguments = ARGUMENTS.to_vec();
    if version.is_none_or(|version| version < FIRST_TO_REUSE_SAFELY) {
        arguments.push(NO_REUSE);
    }
    arguments.push("./model.csp");
    run(refines, &arguments, model, patience, interrupted)
}

/// The first word such as `4.2.7`.
fn version_in(text: &str) -> Option<[u32; 3]> {
    text.split_whitespace().find_map(|word| {
        let numbers: Option<Vec<u32>> = word.split('.').map(|number| number.parse().ok()).collect();
        numbers?.try_into().ok()
    })
}

fn run(
    refines: &Path,
    arguments: &[&str],
    model: &str,
    patience: Duration,
    interrupted: &AtomicBool,
) -> Result<Finished, Trouble> {
    let attempt = || -> io::Result<Option<Finished>> {
        let folder = tempfile::Builder::new().prefix("robo2csp-").tempdir()?;
        fs::write(folder.path().join("model.csp"), model)?;
        // Files, unlike pipes, neither fill up nor wait for a stray grandchild to close them.
        let [output, complaints] = ["stdout", "stderr"].map(|name| folder.path().join(name));
        let mut command = Command::new(std::path::absolute(refines)?);
        command
            .args(arguments)
            .current_dir(folder.path())
            .stdin(Stdio::null())
            .stdout(File::create(&output)?)
            .stderr(File::create(&complaints)?);
        let Some(status) = Group::start(command)?.wait(patience, interrupted)? else {
            return Ok(None);
        };
        Ok(Some(Finished {
            status,
            output: read(&output)?,
            complaints: read(&complaints)?,
        }))
    };
    attempt()
        .map_err(|error| Trouble::CannotStart(error.to_string()))?
        .ok_or(Trouble::TimedOut(patience))
}

fn read(path: &Path) -> io::Result<String> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MOST_OUTPUT).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// A process with all that it starts, which is killed when this is dropped.
struct Group {
    leader: Child,
    /// Windows ends all of a job's processes when it is closed, even if we are killed.
    #[cfg(windows)]
    _job: Option<win32job::Job>,
}

impl Group {
    fn start(mut command: Command) -> io::Result<Self> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let leader = command.spawn()?;
        Ok(Self {
            #[cfg(windows)]
            _job: job_for(&leader),
            leader,
        })
    }

    fn wait(mut self, patience: Duration, interrupted: &AtomicBool) -> io::Result<Option<ExitStatus>> {
        let started = Instant::now();
        while started.elapsed() < patience && !interrupted.load(Ordering::Relaxed) {
            if let Some(status) = self.leader.wait_timeout(Duration::from_millis(50))? {
                return Ok(Some(status));
            }
        }
        Ok(None)
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        // Each of these fails only if there is nothing left to kill.
        #[cfg(unix)]
        let _ = rustix::process::kill_process_group(
            rustix::process::Pid::from_child(&self.leader),
            rustix::process::Signal::KILL,
        );
        let _ = self.leader.kill();
        let _ = self.leader.wait();
    }
}

#[cfg(windows)]
fn job_for(leader: &Child) -> Option<win32job::Job> {
    use std::os::windows::io::AsRawHandle;

    let job =
        win32job::Job::create_with_limit_info(win32job::ExtendedLimitInfo::new().limit_kill_on_job_close()).ok()?;
    job.assign_process(leader.as_raw_handle() as isize).ok()?;
    Some(job)
}
