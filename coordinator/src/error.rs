//! What can go wrong with a store or a request.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The request is at fault: a wrong directory, an unknown job, a malformed message. Nothing was
    /// changed.
    #[error("{0}")]
    Refused(String),
    #[error("cannot use {}: {source}", path.display())]
    Io { path: PathBuf, source: io::Error },
    #[error("{} is damaged ({problem}); {remedy}", path.display())]
    Damaged {
        path: PathBuf,
        problem: &'static str,
        remedy: &'static str,
    },
    /// The job is in the store, but will not open.
    #[error("{0}")]
    Broken(String),
    #[error("cannot serve: {0}")]
    Server(String),
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// For a job that is absent, or among the `broken` ones.
    pub(crate) fn no_such_job(job: &str, broken: &BTreeMap<String, String>) -> Self {
        match broken.get(job) {
            Some(why) => Self::Broken(why.clone()),
            None => Self::Refused(format!(
                "there is no job {job:?}; `ecgrid status` lists the jobs"
            )),
        }
    }
}

/// Names the file in an I/O error.
pub(crate) trait At<T> {
    fn at(self, path: &Path) -> Result<T>;
}

impl<T> At<T> for io::Result<T> {
    fn at(self, path: &Path) -> Result<T> {
        self.map_err(|source| Error::Io {
            path: path.into(),
            source,
        })
    }
}
