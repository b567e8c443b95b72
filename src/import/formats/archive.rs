//! Zip archives, and the workbooks that are such.

use super::unread::{self, KNOWN};
use super::{ods, xlsx};
use crate::base::progress::Progress;
use crate::base::wording::{counted, some_of};
use crate::import::source::is_a_companions_extension;
use crate::import::{Content, Fault, SourceFile};
use crate::study::{Warning, WarningKind};

const READABLE: [&str; 19] = [
    "tif", "tiff", "parquet", "fgb", "geojsonl", "shp", "kml", "geojson", "gpkg", "graphml", "csv",
    "tsv", "osm", "pbf", "cnode", "gr", "xlsx", "ods", "kmz",
];
/// These are mostly the notes that come with the data, so they are read only where there is nothing else.
const PERHAPS_NOTES: [&str; 9] = [
    "json", "topojson", "txt", "xml", "dat", "psv", "jsonl", "mif", "xls",
];

/// What reads a member, whatever its format.
type Parse = fn(SourceFile, &mut Vec<Warning>, &Progress) -> Result<Content, Fault>;

pub fn read(
    source: &SourceFile,
    parse: Parse,
    notes: &mut Vec<Warning>,
    progress: &Progress,
) -> Result<Content, Fault> {
    let members = source.members()?;
    if let Some(workbook) = workbook(source, &members, notes, progress) {
        return workbook;
    }
    let has_any = |list: &[&str]| {
        members
            .iter()
            .any(|member| list.contains(&member.extension().as_str()))
    };
    if has_any(&["gdbtable"]) {
        return Err(unread::geodatabase(&source.shown));
    }
    let wanted: &[&str] = if has_any(&READABLE) {
        &READABLE
    } else if has_any(&["tab"]) {
        &["tab"]
    } else {
        &PERHAPS_NOTES
    };
    let (chosen, mut others): (Vec<_>, Vec<_>) = members
        .into_iter()
        .partition(|member| is_wanted(member, wanted));
    let mut layers = Vec::new();
    let mut chosen = chosen.into_iter();
    let mut whole_map = None;
    for member in chosen.by_ref() {
        let name = member.shown.clone();
        match read_member(member, parse, notes, progress).map_err(|fault| fault.at(name))? {
            Content::Layers(more) => layers.extend(more),
            map => {
                whole_map = Some(map);
                break;
            }
        }
    }
    others.extend(chosen);
    others.retain(|member| !is_a_companions_extension(&member.extension()));
    let names = some_of(others.iter().map(|member| &member.shown));
    if whole_map.is_none() && layers.is_empty() {
        return Err(Fault::new(format!(
            "the archive holds no map or table, only {names}. {KNOWN}"
        )));
    }
    if !others.is_empty() {
        let message = format!(
            "Passed over in the archive: {} ({names}).",
            counted(others.len(), "file")
        );
        notes.push(Warning::new(WarningKind::Read, message));
    }
    Ok(whole_map.unwrap_or(Content::Layers(layers)))
}

/// A member that is still packed is left out, so that an archive cannot unpack without end.
fn is_wanted(member: &SourceFile, extensions: &[&str]) -> bool {
    let extension = member.extension();
    let is_packed = [&b"PK"[..], b"\x1F\x8B", b"BZh"]
        .iter()
        .any(|start| member.bytes.starts_with(start));
    let is_a_readme = ["readme", "license", "licence"]
        .iter()
        .any(|word| member.stem().to_lowercase().starts_with(word));
    extensions.contains(&extension.as_str())
        && !is_a_readme
        && (!is_packed || ["xlsx", "ods", "kmz"].contains(&extension.as_str()))
}

fn read_member(
    member: SourceFile,
    parse: Parse,
    notes: &mut Vec<Warning>,
    progress: &Progress,
) -> Result<Content, Fault> {
    if !member.bytes.starts_with(b"PK") {
        return parse(member, notes, progress);
    }
    let parts = member.members()?;
    if let Some(workbook) = workbook(&member, &parts, notes, progress) {
        return workbook;
    }
    let kml = parts.into_iter().find(|part| is_wanted(part, &["kml"]));
    parse(
        kml.ok_or_else(|| Fault::new("it is an archive within the archive; unpack it first"))?,
        notes,
        progress,
    )
}

/// `None` if the archive with these `members` is no workbook.
fn workbook(
    source: &SourceFile,
    members: &[SourceFile],
    notes: &mut Vec<Warning>,
    progress: &Progress,
) -> Option<Result<Content, Fault>> {
    if members.iter().any(|member| member.shown.starts_with("xl/")) {
        let sheets = members
            .iter()
            .filter(|member| member.shown.starts_with("xl/worksheets/sheet"));
        notes.extend(xlsx::hidden_rows(sheets.map(|sheet| &sheet.bytes[..])));
        return Some(xlsx::read(&source.bytes, progress).map(Content::Layers));
    }
    members
        .iter()
        .find(|member| member.shown == "mimetype" && member.bytes.ends_with(b"spreadsheet"))?;
    let content = members.iter().find(|member| member.shown == "content.xml");
    let content = content.ok_or_else(|| Fault::damaged("ODS", "it has no content"));
    Some(
        content
            .and_then(|content| ods::read(&String::from_utf8_lossy(&content.bytes)))
            .map(Content::Layers),
    )
}
