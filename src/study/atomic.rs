//! Writing a file so that a crash or a full disk leaves the old one whole.

use std::io::{self, BufWriter, Write};
use std::path::Path;

/// Writes beside `path`, and puts the result in its place only once all of it is on the disk.
pub fn write_atomically(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    // Through a link, to the file that it names.
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let old = path.metadata().ok();
    match &old {
        Some(old) if old.is_dir() => return Err(io::Error::other("it is a folder")),
        // A pipe or a device cannot be replaced, only written to.
        Some(old) if !old.is_file() => {
            return write(&mut std::fs::OpenOptions::new().write(true).open(&path)?);
        }
        _ => {}
    }
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    if !folder.is_dir() {
        return Err(io::Error::new(
            io::ErrorKind::NotFound,
            format!("there is no folder {}", folder.display()),
        ));
    }
    let mut draft = tempfile::Builder::new()
        .prefix(".cornerlot-")
        .make_in(folder, |path| std::fs::File::create_new(path))?;
    let mut buffered = BufWriter::new(draft.as_file_mut());
    write(&mut buffered)?;
    buffered.into_inner()?.sync_all()?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.persist(&path)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("sites.csv");
        std::fs::write(&path, "old").unwrap();
        let full_disk = |out: &mut dyn Write| {
            out.write_all(&[b'x'; 100_000])
                .and(Err(io::ErrorKind::StorageFull.into()))
        };
        assert!(write_atomically(&path, full_disk).is_err());
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
