//! A store's directory: its marker, its lock and its list of jobs.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::durable::{stage, sync_directory};
use super::{PreparedJob, StoredJob};
use crate::error::{At, Error, Result};

const MARKER: &str = "ecgrid-store";
const FORMAT: &str = "format 1\n";
const JOBS: &str = "jobs";
const STAGING: &str = "tmp";

/// A store that this process alone may write to.
pub(crate) struct Store {
    root: PathBuf,
    _lock: File,
}

impl Store {
    /// Opens the store at `root`, or makes one if the directory is absent or empty.
    pub fn open(root: &Path) -> Result<Self> {
        let marker = root.join(MARKER);
        if !marker.exists() {
            make_empty_directory(root)?;
        }
        let lock = File::options()
            .read(true)
            .write(true)
            .create(true)
            .truncate(false)
            .open(&marker)
            .at(&marker)?;
        acquire(&lock, root)?;
        if !is_initialised(root)? {
            lock.write_all_at(FORMAT.as_bytes(), 0)
                .and_then(|()| lock.sync_all())
                .at(&marker)?;
            sync_directory(&root.join(".."))?;
        }
        let staging = root.join(STAGING);
        if staging.exists() {
            fs::remove_dir_all(&staging).at(&staging)?;
        }
        for directory in [staging, root.join(JOBS)] {
            fs::create_dir_all(&directory).at(&directory)?;
        }
        sync_directory(root)?;
        Ok(Self {
            root: root.into(),
            _lock: lock,
        })
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Where files are written before they are renamed into place.
    pub fn staging(&self) -> PathBuf {
        self.root.join(STAGING)
    }

    pub fn jobs(&self) -> Result<Vec<StoredJob>> {
        jobs(&self.root)
    }

    /// Adds a job that the store lacks. One rename makes it appear, with all its input.
    pub fn add(&self, job: PreparedJob, sequence: u32) -> Result<StoredJob> {
        let (id, staging, jobs) = (job.id().to_owned(), self.staging(), self.root.join(JOBS));
        let staged = tempfile::tempdir_in(&staging).at(&staging)?;
        StoredJob::write(job, sequence, staged.path())?;
        fs::rename(staged.path(), jobs.join(&id)).at(&jobs)?;
        sync_directory(&jobs)?;
        StoredJob::open(&jobs, &id, staging)
    }

    /// Creates or replaces a file that only its owner can read.
    pub fn write_secret(&self, name: &str, bytes: &[u8]) -> Result<()> {
        let path = self.root.join(name);
        stage(&self.staging(), bytes, 0o600)?
            .persist(&path)
            .map_err(io::Error::from)
            .at(&path)?;
        sync_directory(&self.root)
    }
}

fn make_empty_directory(root: &Path) -> Result<()> {
    let refuse = |problem: &dyn std::fmt::Display| {
        let root = root.display();
        Error::Refused(format!(
            "cannot make a store in {root}: {problem}; give --store a new or empty directory"
        ))
    };
    let entries = fs::create_dir_all(root)
        .and_then(|()| fs::read_dir(root))
        .map_err(|error| refuse(&error))?;
    if entries
        .flatten()
        .any(|entry| entry.file_name() != "lost+found")
    {
        return Err(refuse(&"it holds other files"));
    }
    Ok(())
}

/// Takes the lock. A process that was just killed, or a reader asking whether the store is in use,
/// holds it briefly.
fn acquire(lock: &File, root: &Path) -> Result<()> {
    for _ in 0..50 {
        match lock.try_lock() {
            Ok(()) => return Ok(()),
            Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(20)),
            Err(TryLockError::Error(error)) => return Err(error).at(&root.join(MARKER)),
        }
    }
    let root = root.display();
    Err(Error::Refused(format!(
        "another ecgrid is running on the store {root}; stop it, or choose another --store"
    )))
}

/// Whether some process has the store at `root` open for writing.
pub(super) fn is_in_use(root: &Path) -> bool {
    File::open(root.join(MARKER))
        .is_ok_and(|lock| matches!(lock.try_lock_shared(), Err(TryLockError::WouldBlock)))
}

/// Checks the marker. An empty one is left by a process that was killed while it made the store.
pub(super) fn is_initialised(root: &Path) -> Result<bool> {
    let marker = root.join(MARKER);
    match fs::read(&marker) {
        Ok(text) if text.is_empty() || text == FORMAT.as_bytes() => Ok(!text.is_empty()),
        Ok(text) => Err(Error::Refused(format!(
            "the store {} has {:?}, and this version reads {:?}; \
             use the version of ecgrid that made it",
            root.display(),
            ecgrid_shared::input::abridged(String::from_utf8_lossy(&text).trim()),
            FORMAT.trim(),
        ))),
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            Err(Error::Refused(format!(
                "{} is not an ecgrid store; check the path given to --store",
                root.display()
            )))
        }
        Err(error) => Err(error).at(&marker),
    }
}

/// The jobs of the store at `root`, in order of submission.
pub(super) fn jobs(root: &Path) -> Result<Vec<StoredJob>> {
    let directory = root.join(JOBS);
    let mut jobs = Vec::new();
    if directory.try_exists().at(&directory)? {
        for entry in fs::read_dir(&directory).at(&directory)? {
            let name = entry.at(&directory)?.file_name();
            if let Some(id) = name
                .to_str()
                .filter(|name| name.bytes().all(|byte| byte.is_ascii_hexdigit()))
            {
                jobs.push(StoredJob::open(&directory, id, root.join(STAGING))?);
            }
        }
    }
    jobs.sort_by_key(|job| (job.manifest().sequence, job.id().to_owned()));
    Ok(jobs)
}
