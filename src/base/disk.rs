//! The one way in which a file is written.
//!
//! The bytes go to a draft beside the target, which takes its place only once all of it is on the
//! disk. So a crash or a full disk leaves the old file whole.

use std::collections::BTreeSet;
use std::fs::{self, File, TryLockError};
use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

const DRAFT_PREFIX: &str = ".cornerlot-";
/// The random letters that follow the prefix.
const DRAFT_LETTERS: usize = 6;
/// A draft that cannot be asked whether it is in use counts as abandoned at this age.
const ABANDONED: Duration = Duration::from_secs(3600);

/// The files that a result was made from. None of them may be overwritten with it.
#[derive(Debug, Clone, Default)]
pub struct Inputs {
    paths: Arc<BTreeSet<PathBuf>>,
    /// What is being written is a study, which alone may replace a study.
    writes_a_study: bool,
    /// If one of them is a study, what its file held.
    pub study_file: Option<Fingerprint>,
}

/// Tells whether a file still holds what it held. Its date would not: OneDrive touches files that it has not changed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Fingerprint {
    length: usize,
    checksum: u32,
}

impl Fingerprint {
    pub fn of(bytes: &[u8]) -> Self {
        let mut checksum = flate2::Crc::new();
        checksum.update(bytes);
        Self {
            length: bytes.len(),
            checksum: checksum.sum(),
        }
    }
}

/// What a saved study calls its format, in its first bytes.
pub const STUDY_FORMAT: &str = "cornerlot-study";
const STUDY_HEAD: usize = 200;

pub fn looks_like_study(bytes: &[u8]) -> bool {
    bytes[..bytes.len().min(STUDY_HEAD)]
        .windows(STUDY_FORMAT.len())
        .any(|window| window == STUDY_FORMAT.as_bytes())
}

/// Whether the file is a saved study, judged by its content, since it may have any name.
fn holds_a_study(path: &Path) -> bool {
    let mut head = Vec::new();
    let read =
        File::open(path).and_then(|file| file.take(STUDY_HEAD as u64).read_to_end(&mut head));
    read.is_ok() && looks_like_study(&head)
}

/// Always equal, so that two studies do not differ just by the files they were read from.
impl PartialEq for Inputs {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Inputs {
    /// For saving a study, which may replace the one that it was opened from.
    pub fn for_a_study() -> Self {
        Self {
            writes_a_study: true,
            ..Self::default()
        }
    }

    pub fn add(&mut self, paths: impl IntoIterator<Item = impl AsRef<Path>>) {
        let real = paths
            .into_iter()
            .filter_map(|path| path.as_ref().canonicalize().ok());
        Arc::make_mut(&mut self.paths).extend(real.filter(|path| path.is_file()));
    }

    /// Refuses an input, a folder or a read-only file. [`write_file`] does so too, but a command with
    /// several outputs asks first, so that it writes all of them or none.
    pub fn check_output(&self, path: &Path) -> io::Result<()> {
        let folder = folder_of(path);
        if !folder.is_dir() {
            return Err(io::Error::new(
                ErrorKind::NotFound,
                format!("there is no folder {}", folder.display()),
            ));
        }
        if !self.writes_a_study
            && path
                .extension()
                .is_some_and(|own| own.eq_ignore_ascii_case("cornerlot"))
        {
            return Err(io::Error::other(
                "that is a study's name, and only a study replaces a study. Choose another",
            ));
        }
        let Ok(old) = path.metadata() else {
            return Ok(());
        };
        let cause = if old.is_dir() {
            "it is a folder"
        } else if path
            .canonicalize()
            .is_ok_and(|real| self.paths.contains(&real))
        {
            "it is one of the inputs, so it is not overwritten. Choose another name"
        } else if old.is_file() && !self.writes_a_study && holds_a_study(path) {
            "it holds a study, and only a study replaces a study. Choose another name"
        } else if old.is_file() && is_read_only(path, &old) {
            "it is read-only, so it is not overwritten. Choose another name"
        } else {
            return Ok(());
        };
        Err(io::Error::other(cause))
    }
}

/// Replacing a file takes only the right to write to its folder, so the file's own rights are asked for here.
fn is_read_only(path: &Path, metadata: &fs::Metadata) -> bool {
    let is_denied = |error: io::Error| error.kind() == ErrorKind::PermissionDenied;
    metadata.permissions().readonly()
        || File::options().write(true).open(path).is_err_and(is_denied)
}

/// Puts what `write` gives at `path`, whole or not at all.
pub fn write_file(
    path: &Path,
    inputs: &Inputs,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    write_and_sync(path, inputs, write, File::sync_all)
}

/// Puts what `write` gives at the first of `paths` that is free, all of which are in one folder. A
/// name is taken only as the whole file gets it, so two writers never get the same.
pub fn write_new_file(
    paths: impl Iterator<Item = PathBuf>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<PathBuf> {
    let mut paths = paths.peekable();
    let first = paths.peek().ok_or(ErrorKind::InvalidFilename)?;
    let mut draft = written_draft(folder_of(first), write, File::sync_all)?;
    for path in paths {
        match draft.persist_noclobber(&path) {
            Ok(_) => return Ok(path),
            Err(refusal) if refusal.error.kind() == ErrorKind::AlreadyExists => {
                draft = refusal.file
            }
            Err(refusal) => return Err(refusal.error),
        }
    }
    Err(ErrorKind::AlreadyExists.into())
}

fn write_and_sync(
    path: &Path,
    inputs: &Inputs,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    sync: impl Fn(&File) -> io::Result<()>,
) -> io::Result<()> {
    inputs.check_output(path)?;
    // Through a link, to the file that it names.
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let old = path.metadata().ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A pipe or a device cannot be replaced, only written to.
        return write(&mut File::options().write(true).open(&path)?);
    }
    let folder = folder_of(&path);
    let draft = written_draft(folder, write, &sync)?;
    // The draft is a new file, and would otherwise lose the old one's permissions.
    if let Some(old) = old {
        unless_refused(draft.as_file().set_permissions(old.permissions()))?;
    }
    put_in_place(draft, &path)?;
    // The new name is in the folder's own data. Windows cannot open a folder, and has no need to.
    _ = File::open(folder).and_then(|folder| sync(&folder));
    log::info!("wrote {}", path.display());
    Ok(())
}

/// `folder` is the target's own, since a rename cannot cross file systems.
fn written_draft(
    folder: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    sync: impl Fn(&File) -> io::Result<()>,
) -> io::Result<tempfile::NamedTempFile> {
    clear_abandoned_drafts(folder);
    let mut draft = tempfile::Builder::new()
        .prefix(DRAFT_PREFIX)
        .rand_bytes(DRAFT_LETTERS)
        .make_in(folder, |path| File::create_new(path))?;
    // The system frees the lock however the program ends, which tells a live draft from an abandoned one.
    _ = draft.as_file().try_lock();
    let mut buffered = BufWriter::new(draft.as_file_mut());
    write(&mut buffered)?;
    unless_refused(sync(buffered.into_inner()?))?;
    Ok(draft)
}

/// On Windows a file that Excel, OneDrive or a scanner has open cannot be replaced, often for only a moment.
fn put_in_place(mut draft: tempfile::NamedTempFile, path: &Path) -> io::Result<()> {
    const TRIES: u32 = 6;
    // Access denied, a sharing violation and a lock violation.
    let is_held =
        |error: &io::Error| cfg!(windows) && matches!(error.raw_os_error(), Some(5 | 32 | 33));
    for tried in 0..TRIES {
        match draft.persist(path) {
            Ok(_) => return Ok(()),
            Err(refusal) if is_held(&refusal.error) => draft = refusal.file,
            Err(refusal) => return Err(refusal.error),
        }
        std::thread::sleep(Duration::from_millis(25 << tried));
    }
    Err(io::Error::other(
        "another program, such as Excel, has it open. Close it there, and try again",
    ))
}

/// The folder that holds `path`, which is `.` for a bare name.
pub fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// Some network shares do not offer a full sync, or permissions. That loses nothing that was written.
fn unless_refused(outcome: io::Result<()>) -> io::Result<()> {
    // What the standard library leaves uncategorised: `ENOTTY`, with `ENOTSUP` on macOS, and
    // `ERROR_INVALID_FUNCTION` and `ERROR_NOT_SUPPORTED` on Windows.
    const NOT_OFFERED: &[i32] = cfg_select! {
        windows => { &[1, 50] }
        target_os = "macos" => { &[25, 45] }
        _ => { &[25] }
    };
    outcome.or_else(|error| {
        let is_refusal = matches!(
            error.kind(),
            ErrorKind::Unsupported | ErrorKind::InvalidInput | ErrorKind::PermissionDenied
        ) || error
            .raw_os_error()
            .is_some_and(|code| NOT_OFFERED.contains(&code));
        if is_refusal { Ok(()) } else { Err(error) }
    })
}

/// Removes the drafts of saves that were killed.
fn clear_abandoned_drafts(folder: &Path) {
    let is_draft = |entry: &fs::DirEntry| {
        let name = entry.file_name();
        let letters = name
            .to_str()
            .and_then(|name| name.strip_prefix(DRAFT_PREFIX));
        letters.is_some_and(|letters| {
            letters.len() == DRAFT_LETTERS
                && letters.bytes().all(|byte| byte.is_ascii_alphanumeric())
        }) && entry.file_type().is_ok_and(|kind| kind.is_file())
    };
    for entry in folder
        .read_dir()
        .into_iter()
        .flatten()
        .flatten()
        .filter(is_draft)
    {
        if is_abandoned(&entry.path()).unwrap_or(false) {
            _ = fs::remove_file(entry.path());
        }
    }
}

fn is_abandoned(draft: &Path) -> io::Result<bool> {
    let metadata = draft.metadata()?;
    let is_old = metadata
        .modified()?
        .elapsed()
        .is_ok_and(|age| age > ABANDONED);
    // An empty draft may have been made this instant, and not be locked yet.
    if metadata.len() == 0 {
        return Ok(is_old);
    }
    Ok(match File::options().write(true).open(draft)?.try_lock() {
        Ok(()) => true,
        Err(TryLockError::WouldBlock) => false,
        Err(TryLockError::Error(_)) => is_old,
    })
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;

    fn old_file() -> (tempfile::TempDir, PathBuf) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("sites.csv");
        fs::write(&path, "old").unwrap();
        (folder, path)
    }

    fn new_text(out: &mut dyn Write) -> io::Result<()> {
        out.write_all(b"new")
    }

    #[test]
    fn a_failed_write_leaves_the_old_file_and_nothing_else() {
        let (folder, path) = old_file();
        let full_disk = |out: &mut dyn Write| {
            out.write_all(&[b'x'; 100_000])
                .and(Err(ErrorKind::StorageFull.into()))
        };
        assert!(write_file(&path, &Inputs::default(), full_disk).is_err());
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn an_input_or_a_read_only_file_is_refused() {
        let (folder, path) = old_file();
        let mut inputs = Inputs::default();
        inputs.add([folder.path().join("./sites.csv")]);
        assert!(
            write_file(&path, &inputs, new_text)
                .unwrap_err()
                .to_string()
                .contains("one of the inputs")
        );

        let mut permissions = path.metadata().unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(&path, permissions).unwrap();
        assert!(
            write_file(&path, &Inputs::default(), new_text)
                .unwrap_err()
                .to_string()
                .contains("read-only")
        );
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    }

    #[test]
    fn a_refused_sync_still_saves_and_a_failed_one_does_not() {
        let (_folder, path) = old_file();
        for (kind, text) in [
            (ErrorKind::StorageFull, "old"),
            (ErrorKind::Unsupported, "new"),
        ] {
            let outcome = write_and_sync(&path, &Inputs::default(), new_text, |_| Err(kind.into()));
            assert_eq!(
                (outcome.is_ok(), fs::read_to_string(&path).unwrap().as_str()),
                (text == "new", text)
            );
        }
    }

    #[test]
    #[cfg(unix)]
    fn the_file_is_synced_and_then_its_folder() {
        let (_folder, path) = old_file();
        let were_folders = RefCell::new(Vec::new());
        let sync = |file: &File| {
            file.metadata()
                .map(|synced| were_folders.borrow_mut().push(synced.is_dir()))
        };
        write_and_sync(&path, &Inputs::default(), new_text, sync).unwrap();
        assert_eq!(were_folders.into_inner(), [false, true]);
    }

    #[test]
    fn the_next_save_clears_what_a_killed_one_left_and_no_more() {
        let (folder, path) = old_file();
        let others = [
            ".cornerlot-killed",
            ".cornerlot-active",
            ".cornerlot-notes.txt",
        ]
        .map(|name| folder.path().join(name));
        for other in &others {
            fs::write(other, "half").unwrap();
        }
        let active = File::open(&others[1]).unwrap();
        active.lock().unwrap();
        write_file(&path, &Inputs::default(), new_text).unwrap();
        assert_eq!(others.map(|other| other.exists()), [false, true, true]);
    }
}
