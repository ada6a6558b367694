//! The baseline: what the disk can do with no coordinator in the way.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::time::Instant;

const THREADS: usize = 64;
const FILES_EACH: usize = 200;

/// Each file is written, synced and renamed, and its directory synced, as a result is.
pub fn durable_files_a_second(directory: &Path) -> io::Result<f64> {
    let write = |thread: usize| {
        (0..FILES_EACH).try_for_each(|number| {
            let staged = directory.join(format!("{thread}.new"));
            let mut file = File::create(&staged)?;
            file.write_all(&[1; 200]).and_then(|()| file.sync_all())?;
            fs::rename(staged, directory.join(format!("{thread}.{number}")))?;
            File::open(directory)?.sync_all()
        })
    };
    let started = Instant::now();
    std::thread::scope(|scope| {
        let threads = Vec::from_iter((0..THREADS).map(|n| scope.spawn(move || write(n))));
        (threads.into_iter()).try_for_each(|thread| thread.join().expect("writing does not panic"))
    })?;
    Ok((THREADS * FILES_EACH) as f64 / started.elapsed().as_secs_f64())
}

pub fn megabytes(directory: &Path) -> io::Result<f64> {
    let sizes = fs::read_dir(directory)?.map(|entry| Ok(entry?.metadata()?.len()));
    Ok(sizes.sum::<io::Result<u64>>()? as f64 / 1e6)
}
