//! Writes a SARAH model directory so that nothing is ever lost.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use minimal_lagrangians::SarahModel;

/// Each file that had been changed by hand, with the name that it is now kept under.
pub type Backups = Vec<(PathBuf, PathBuf)>;

/// Every new file is written in full before any old one is touched, and an error undoes what was done.
pub fn write(directory: &Path, model: &SarahModel) -> io::Result<Backups> {
    let missing =
        directory.ancestors().take_while(|path| !path.as_os_str().is_empty() && path.symlink_metadata().is_err());
    let missing: Vec<_> = missing.collect();
    let result = fs::create_dir_all(directory).and_then(|()| replace_files(directory, model));
    if result.is_err() {
        missing.iter().for_each(|created| _ = fs::remove_dir(created));
    }
    result
}

fn replace_files(directory: &Path, model: &SarahModel) -> io::Result<Backups> {
    let staging = tempfile::Builder::new().prefix(".writing-").tempdir_in(directory)?;
    let (mut moves, mut backups) = (Vec::new(), Backups::new());
    for (name, content) in model.files() {
        let (target, staged) = (directory.join(name), staging.path().join(name));
        let mut file = fs::File::create(&staged)?;
        file.write_all(content.as_bytes()).and_then(|()| file.sync_all())?;
        match fs::read(&target) {
            Ok(old) if SarahModel::is_unedited(&old) => moves.push((target.clone(), staged.with_extension("old"))),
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
