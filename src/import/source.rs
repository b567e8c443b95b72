//! A file's bytes, unpacked, and the files that belong with it.

use std::io::{Cursor, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::table::TextEncoding;
use super::{Fault, limits};
use crate::base::disk::folder_of;

/// The extensions of files that are read together, the main one first.
const FAMILIES: [&[&str]; 4] = [
    &["gpkg", "gpkg-wal", "gpkg-shm"],
    &["cnode", "cedge"],
    &["gr", "co"],
    &[
        "shp", "dbf", "shx", "prj", "cpg", "sbn", "sbx", "qix", "qmd",
    ],
];

/// What is known of a file before it is read.
#[derive(Debug, Clone, Copy, Default)]
pub struct Reading {
    /// Of its text, if the user has chosen.
    pub encoding: Option<TextEncoding>,
    /// The most rows that its use allows, if that is known, and what they are called.
    pub most_rows: Option<(usize, &'static str)>,
    /// Only what lies in this box is wanted of a grid, or of an Overpass reply, whose ways come whole.
    pub within: Option<crate::engine::network::Extent>,
}

impl Reading {
    /// For a format that states its rows before they are read.
    pub(super) fn check_rows(self, rows: usize) -> Result<(), Fault> {
        let (most, things) = self.most_rows.unwrap_or((limits::ROAD_POINTS, "features"));
        limits::check(rows, most, things)
    }
}

/// A file held in memory, which can find the files beside it on the disk or in its archive.
pub struct SourceFile {
    /// As the user gave it.
    pub shown: String,
    /// In lower case, without `.gz` or `.bz2`.
    name: String,
    /// The whole file. It may be compressed until it has been unpacked.
    pub bytes: Vec<u8>,
    pub reading: Reading,
    folder: Folder,
}

#[derive(Clone)]
enum Folder {
    Disk(PathBuf),
    /// An archive's members, or built-in files.
    Memory(Arc<Vec<(String, Vec<u8>)>>),
}

/// The lower-case name without its packing, split at its last dot.
fn stem_and_extension(name: &str) -> (String, String) {
    let name = name.to_lowercase();
    let plain = name
        .strip_suffix(".gz")
        .or(name.strip_suffix(".bz2"))
        .unwrap_or(&name);
    let (stem, extension) = plain.rsplit_once('.').unwrap_or((plain, ""));
    (stem.to_owned(), extension.to_owned())
}

/// Whether files with this extension are read along with another.
pub fn is_a_companions_extension(extension: &str) -> bool {
    FAMILIES
        .iter()
        .any(|family| family[1..].contains(&extension))
}

/// Whether `path` is only read along with one of `others`, as a `.dbf` is with its `.shp`.
pub fn is_companion(path: &Path, others: &[PathBuf]) -> bool {
    let (stem, extension) = stem_and_extension(&path.to_string_lossy());
    let Some(&[main, ..]) = FAMILIES
        .into_iter()
        .find(|family| family[1..].contains(&extension.as_str()))
    else {
        return false;
    };
    others.iter().any(|other| {
        stem_and_extension(&other.to_string_lossy()) == (stem.clone(), main.to_owned())
    })
}

/// The file, with those beside it that are read along with it.
pub fn with_companions(path: &Path) -> Vec<PathBuf> {
    let (stem, extension) =
        stem_and_extension(&path.file_name().unwrap_or_default().to_string_lossy());
    let family = FAMILIES
        .iter()
        .find(|family| family.contains(&extension.as_str()));
    let is_of_family = |entry: &std::fs::DirEntry| {
        let (own_stem, own_extension) = stem_and_extension(&entry.file_name().to_string_lossy());
        own_stem == stem && family.is_some_and(|family| family.contains(&own_extension.as_str()))
    };
    let entries = family
        .and_then(|_| folder_of(path).read_dir().ok())
        .into_iter()
        .flatten()
        .flatten();
    entries
        .filter(is_of_family)
        .map(|entry| entry.path())
        .chain([path.to_owned()])
        .collect()
}

impl SourceFile {
    pub(super) fn open(path: &Path) -> Result<Self, Fault> {
        let folder = folder_of(path);
        let name = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        Ok(Self {
            shown: path.display().to_string(),
            name,
            bytes: read(path)?,
            reading: Reading::default(),
            folder: Folder::Disk(folder.to_owned()),
        })
    }

    /// The first of some files held in memory, with the others beside it.
    pub fn in_memory(files: &[(&str, &[u8])]) -> Self {
        let own = |&(name, bytes): &(&str, &[u8])| (name.to_owned(), bytes.to_vec());
        let (name, bytes) = files.first().map(own).unwrap_or_default();
        Self {
            shown: name.clone(),
            name,
            bytes,
            reading: Reading::default(),
            folder: Folder::Memory(Arc::new(files.iter().skip(1).map(own).collect())),
        }
    }

    pub(super) fn stem(&self) -> &str {
        let name = short_name(&self.name);
        let name = name
            .strip_suffix(".gz")
            .or(name.strip_suffix(".bz2"))
            .unwrap_or(name);
        name.rsplit_once('.').map_or(name, |(stem, _)| stem)
    }

    pub(super) fn extension(&self) -> String {
        stem_and_extension(&self.name).1
    }

    /// Undoes gzip or bzip2, whatever the file is called.
    pub(super) fn unpack(&mut self) -> Result<(), Fault> {
        if let Some(unpacked) = unpacked(&self.bytes)? {
            self.bytes = unpacked;
        }
        Ok(())
    }

    /// The file with the same name and this extension, in any letter case, packed or not.
    pub(super) fn sibling(&self, extension: &str) -> Result<Option<Vec<u8>>, Fault> {
        let wanted = (stem_and_extension(&self.name).0, extension.to_owned());
        if self.extension() == extension {
            return Ok(Some(
                unpacked(&self.bytes)?.unwrap_or_else(|| self.bytes.clone()),
            ));
        }
        let within = |fault: Fault| fault.at(format!("its .{extension} file"));
        let bytes = match &self.folder {
            Folder::Memory(files) => files
                .iter()
                .find(|(name, _)| stem_and_extension(name) == wanted)
                .map(|(_, bytes)| bytes.clone()),
            Folder::Disk(folder) => {
                let entries = folder.read_dir().into_iter().flatten().flatten();
                let found = entries
                    .filter(|entry| {
                        stem_and_extension(&entry.file_name().to_string_lossy()) == wanted
                    })
                    .map(|entry| entry.path())
                    // Several may match, and a folder's own order is arbitrary.
                    .min();
                found.map(|path| read(&path)).transpose().map_err(within)?
            }
        };
        bytes
            .map(|bytes| Ok(unpacked(&bytes).map_err(within)?.unwrap_or(bytes)))
            .transpose()
    }

    /// A [`Self::sibling`] that must be there. `holding` tells the user what it is for.
    pub(super) fn required(&self, extension: &str, holding: &str) -> Result<Vec<u8>, Fault> {
        self.sibling(extension)?.ok_or_else(|| {
            Fault::new(format!(
                "it needs a .{extension} file of the same name beside it, with {holding}"
            ))
        })
    }

    /// The members of a zip archive.
    pub(super) fn members(&self) -> Result<Vec<Self>, Fault> {
        let damaged = |why: zip::result::ZipError| Fault::damaged("zip", why);
        let mut archive = zip::ZipArchive::new(Cursor::new(&self.bytes)).map_err(damaged)?;
        let mut room = limits::unpacked_bytes(self.bytes.len());
        let mut files = Vec::new();
        for index in 0..archive.len() {
            let member = archive.by_index(index).map_err(damaged)?;
            let name = String::from_utf8_lossy(member.name_raw()).into_owned();
            // macOS adds a file of metadata for each real one, with the same extension.
            if member.is_file() && !name.starts_with("__MACOSX") {
                let mut bytes = read_at_most(member, room, "zip")?;
                if bytes.starts_with(b"\x1F\x8B") {
                    bytes =
                        read_at_most(flate2::read::MultiGzDecoder::new(&bytes[..]), room, "gzip")
                            .map_err(|fault| fault.at(&name))?;
                }
                // The limit is on all the members together.
                room -= bytes.len() as u64;
                files.push((name, bytes));
            }
        }
        let files = Arc::new(files);
        let member = |(name, bytes): &(String, Vec<u8>)| Self {
            shown: name.clone(),
            name: name.clone(),
            bytes: bytes.clone(),
            reading: self.reading,
            folder: Folder::Memory(files.clone()),
        };
        Ok(files.iter().map(member).collect())
    }
}

fn read(path: &Path) -> Result<Vec<u8>, Fault> {
    let failed = |error: std::io::Error| match error.kind() {
        ErrorKind::NotFound => Fault::new("there is no such file"),
        _ => Fault::new(format!("it cannot be read: {error}")),
    };
    let metadata = path.metadata().map_err(failed)?;
    if metadata.is_dir()
        && path
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("gdb"))
    {
        return Err(super::formats::unread::geodatabase(
            &path.display().to_string(),
        ));
    }
    if metadata.is_dir() {
        return Err(Fault::new("it is a folder, not a file"));
    }
    limits::check(
        metadata.len() as usize,
        limits::FILE_BYTES as usize,
        "bytes",
    )?;
    let mut bytes = Vec::with_capacity(metadata.len() as usize + 1);
    // The size is checked again, since a pipe or a growing file holds more than it states.
    std::fs::File::open(path)
        .and_then(|file| file.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes))
        .map_err(failed)?;
    limits::check(bytes.len(), limits::FILE_BYTES as usize, "bytes")?;
    Ok(bytes)
}

fn unpacked(bytes: &[u8]) -> Result<Option<Vec<u8>>, Fault> {
    let room = limits::unpacked_bytes(bytes.len());
    match bytes {
        // Parallel packers write several streams in a row, which only the Multi decoders read.
        [0x1F, 0x8B, ..] => {
            read_at_most(flate2::read::MultiGzDecoder::new(bytes), room, "gzip").map(Some)
        }
        [b'B', b'Z', b'h', b'1'..=b'9', ..] => {
            read_at_most(bzip2::read::MultiBzDecoder::new(bytes), room, "bzip2").map(Some)
        }
        _ => Ok(None),
    }
}

fn read_at_most(reader: impl Read, room: u64, format: &str) -> Result<Vec<u8>, Fault> {
    let mut bytes = Vec::new();
    reader
        // The extra byte tells a file that is over the limit from one that just fits.
        .take(room + 1)
        .read_to_end(&mut bytes)
        .map_err(|why| Fault::damaged(format, why))?;
    limits::check(bytes.len(), room as usize, "bytes once unpacked")?;
    Ok(bytes)
}

/// A path's last part, on any system.
pub fn short_name(file: &str) -> &str {
    file.rsplit(['/', '\\']).next().unwrap_or(file)
}
