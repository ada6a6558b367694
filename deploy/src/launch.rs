//! The directory `launch/` of a store: what has been started for it, and the logs.

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use ecgrid_shared::Access;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{Daemon, Error, Result, at};

pub struct Launch {
    store: PathBuf,
}

impl Launch {
    /// This touches no file.
    pub fn of(store: &Path) -> Result<Self> {
        let refusal = |error| Error::Refused(format!("cannot use --store {store:?}: {error}"));
        let store = std::path::absolute(store).map_err(refusal)?;
        Ok(Self { store })
    }

    /// An absolute path.
    pub fn store(&self) -> &Path {
        &self.store
    }

    pub fn worker_access(&self) -> PathBuf {
        self.store.join(Access::WORKER_FILE)
    }

    pub fn admin_access(&self) -> PathBuf {
        self.store.join(Access::ADMIN_FILE)
    }

    /// Makes the directory, and keeps other launchers out until the file is dropped.
    pub fn lock(&self) -> Result<File> {
        let path = self.path("lock");
        let lock = || {
            fs::create_dir_all(self.path(""))?;
            let file = File::create(&path)?;
            file.lock().map(|()| file)
        };
        lock().map_err(at(&path))
    }

    /// The coordinator, if a launcher started it.
    pub fn coordinator(&self) -> Daemon {
        self.daemon("coordinator")
    }

    /// Whether any launcher has started workers and not stopped them.
    pub fn has_workers(&self) -> bool {
        self.has_slurm_workers() || self.has_ssh_workers()
    }

    pub fn has_slurm_workers(&self) -> bool {
        self.path(crate::slurm::PLAN).exists()
    }

    pub fn has_ssh_workers(&self) -> bool {
        self.path(crate::ssh::PLAN).exists()
    }

    pub(crate) fn daemon(&self, name: &str) -> Daemon {
        Daemon::new(&self.path(""), name)
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.store.join("launch").join(name)
    }

    pub(crate) fn read<T: DeserializeOwned>(&self, name: &str) -> Result<Option<T>> {
        let path = self.path(name);
        match fs::read(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            bytes => serde_json::from_slice(&bytes.map_err(at(&path))?).map_err(at(&path)),
        }
    }

    pub(crate) fn write(&self, name: &str, value: &impl Serialize) -> Result<()> {
        let path = self.path(name);
        let write = || -> io::Result<()> {
            let mut file = tempfile::NamedTempFile::new_in(self.path(""))?;
            file.write_all(&serde_json::to_vec_pretty(value)?)?;
            file.as_file().sync_all()?;
            Ok(file.persist(&path).map(drop)?)
        };
        write().map_err(at(&path))
    }

    pub(crate) fn remove(&self, name: &str) -> Result<()> {
        match fs::remove_file(self.path(name)) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
            removed => removed.map_err(at(&self.path(name))),
        }
    }
}

/// A name that no other launch has.
pub(crate) fn fresh_name() -> String {
    let random = RandomState::new().hash_one(std::process::id());
    format!("ecgrid-{:012x}", random >> 16)
}
