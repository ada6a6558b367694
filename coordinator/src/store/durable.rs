//! Writes that survive a power cut, and that appear whole or not at all.

use std::fs::{File, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use tempfile::NamedTempFile;

use crate::error::{At, Result};

/// A new file in `directory` with `bytes` safely on disk, ready to be renamed. The umask applies to
/// `mode`.
pub(super) fn stage(directory: &Path, bytes: &[u8], mode: u32) -> Result<NamedTempFile> {
    let mut file = tempfile::Builder::new()
        .permissions(Permissions::from_mode(mode))
        .tempfile_in(directory)
        .at(directory)?;
    file.as_file_mut()
        .write_all(bytes)
        .and_then(|()| file.as_file().sync_all())
        .at(file.path())?;
    Ok(file)
}

/// Creates or replaces the file at `path`, by way of the directory `staging`.
pub(super) fn replace(staging: &Path, path: &Path, bytes: &[u8], mode: u32) -> Result<()> {
    let staged = stage(staging, bytes, mode)?;
    staged.persist(path).map_err(io::Error::from).at(path)?;
    sync_directory(&path.with_file_name("."))
}

/// Makes the names in `directory` durable.
pub(super) fn sync_directory(directory: &Path) -> Result<()> {
    File::open(directory)
        .and_then(|file| file.sync_all())
        .at(directory)
}
