//! The one way in for files. A disk, a zip, an upload or a browser can stand behind it.

pub(crate) mod archive;
#[cfg(feature = "system")]
mod disk;
mod memory;
pub(crate) mod names;
mod seam;
pub(crate) mod watched;

#[cfg(feature = "system")]
pub use disk::Disk;
pub use memory::MemoryFiles;
pub use seam::{FileType, Files, FolderEntry, Stream};
