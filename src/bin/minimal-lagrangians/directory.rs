//! Writes a model directory so that nothing is ever lost.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::thread;

use minimal_lagrangians::ModelDirectory;

/// Each file that had been changed by hand, with the name that it is now kept under.
pub type Backups = Vec<(PathBuf, PathBuf)>;

/// Every new file is written in full before any old one is touched, and an error undoes what was done.
pub fn write(directory: &Path, model: &ModelDirectory) -> io::Result<Backups> {
    let missing =
        directory.ancestors().take_while(|path| !path.as_os_str().is_empty() && path.symlink_metadata().is_err());
    let missing: Vec<_> = missing.collect();
    let result = fs::create_dir_all(directory).and_then(|()| replace_files(directory, model));
    if result.is_err() {
        missing.iter().for_each(|created| _ = fs::remove_dir(created));
    } else if model.files().any(|(name, _)| name.ends_with(".py")) {
        remove_caches(directory);
    }
    result
}

/// MadGraph and Python judge what they have compiled from a UFO by file times, which are too coarse to be sure.
fn remove_caches(directory: &Path) {
    let files =
        [directory.into(), directory.join("__pycache__")].into_iter().flat_map(fs::read_dir).flatten().flatten();
    for file in files {
        let name = file.file_name().to_string_lossy().into_owned();
        if name.ends_with(".pyc") || (name.starts_with("py3_") && name.ends_with(".pkl")) {
            _ = fs::remove_file(file.path());
        }
    }
}

fn replace_files(directory: &Path, model: &ModelDirectory) -> io::Result<Backups> {
    let staging = tempfile::Builder::new().prefix(".writing-").tempdir_in(directory)?;
    stage(staging.path(), model)?;
    let (mut moves, mut backups) = (Vec::new(), Backups::new());
    for (name, _) in model.files() {
        let (target, staged) = (directory.join(name), staging.path().join(name));
        match fs::read(&target) {
            Ok(old) if ModelDirectory::is_unedited(&old) => moves.push((target.clone(), staged.with_extension("old"))),
            Ok(_) => {
                let backup = backup_name(&target);
                backups.push((target.clone(), backup.clone()));
                moves.push((target.clone(), backup));
            }
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            Err(error) => return Err(io::Error::new(error.kind(), format!("{name} is in the way: {error}"))),
        }
        moves.push((staged, target));
    }
    for (done, (from, to)) in moves.iter().enumerate() {
        if let Err(error) = fs::rename(from, to) {
            moves[..done].iter().rev().for_each(|(from, to)| _ = fs::rename(to, from));
            return Err(error);
        }
    }
    Ok(backups)
}

/// A network file system may report a full disk only when a file is synced. That is waiting, so all wait at once.
fn stage(staging: &Path, model: &ModelDirectory) -> io::Result<()> {
    let write = |(name, content): (&str, &str)| {
        let mut file = fs::File::create(staging.join(name))?;
        file.write_all(content.as_bytes()).map(|()| file)
    };
    let files = model.files().map(write).collect::<io::Result<Vec<_>>>()?;
    thread::scope(|scope| {
        let waiting: Vec<_> =
            files.iter().map(|file| (file, thread::Builder::new().spawn_scoped(scope, || file.sync_all()))).collect();
        waiting
            .into_iter()
            .try_for_each(|(file, own)| own.ok().and_then(|own| own.join().ok()).unwrap_or_else(|| file.sync_all()))
    })
}

/// `particles.m.bak`, or else `particles.m.bak2` and so on.
fn backup_name(file: &Path) -> PathBuf {
    let mut name = file.with_added_extension("bak");
    for number in 2.. {
        if name.symlink_metadata().is_err() {
            break;
        }
        name = file.with_added_extension(format!("bak{number}"));
    }
    name
}
