//! Which release is the newest, and which of its files could hold a box.

use parquet::file::reader::{FileReader, SerializedFileReader};
use serde_json::Value;

use super::{Feature, Overture};
use crate::base::progress::Progress;
use crate::download::DownloadError;
use crate::download::http::escaped;
use crate::engine::network::Extent;
use crate::import::{parquet_value, xml_texts};

/// One release, with its index if that could be read.
pub struct Release {
    /// Such as `2026-11-18.0`.
    pub name: String,
    index: Vec<Value>,
}

/// A broken index is no failure, since the listing serves. Only a cancel is passed on.
fn unless_broken<T>(result: Result<T, DownloadError>) -> Result<Option<T>, DownloadError> {
    match result {
        Err(cancelled @ DownloadError::Cancelled(_)) => Err(cancelled),
        other => Ok(other.ok()),
    }
}

impl Overture {
    /// A release is deleted after 60 days, so it is looked up each time.
    pub(super) fn newest_release(&self, progress: &Progress) -> Result<Release, DownloadError> {
        if let Some(release) = unless_broken(self.indexed_release(progress))? {
            return Ok(release);
        }
        let folders = self.listing("release/", true, progress)?;
        let names = folders
            .iter()
            .filter_map(|folder| folder.strip_prefix("release/")?.strip_suffix('/'));
        let newest = names.filter(|name| is_release(name)).max();
        Ok(Release {
            name: newest
                .ok_or_else(|| self.unreadable("its listing names no release"))?
                .to_owned(),
            index: Vec::new(),
        })
    }

    fn indexed_release(&self, progress: &Progress) -> Result<Release, DownloadError> {
        let fetcher = self.fetcher.giving_up();
        let catalog = fetcher.fresh(&format!("{}/catalog.json", self.index_url), progress)?;
        let catalog: Value = serde_json::from_slice(&catalog).unwrap_or_default();
        let name = catalog["latest"].as_str().filter(|name| is_release(name));
        let name = name.ok_or_else(|| self.unreadable("its index names no release"))?;
        let index = fetcher.fresh(
            &format!("{}/{name}/collections.parquet", self.index_url),
            progress,
        )?;
        Ok(Release {
            name: name.to_owned(),
            index: rows_of(index).map_err(|why| self.unreadable(why))?,
        })
    }

    /// The addresses of the files of `feature`: by the index those that meet the box, or else all.
    pub(super) fn files(
        &self,
        release: &Release,
        feature: Feature,
        extent: Extent,
        progress: &Progress,
    ) -> Result<Vec<String>, DownloadError> {
        let folder = format!("release/{}/{}/", release.name, feature.folder());
        let mut keys = match indexed_keys(&release.index, &folder, extent) {
            Some(keys) => keys,
            None => self.listing(&folder, false, progress)?,
        };
        keys.retain(|key| key.ends_with(".parquet"));
        keys.sort();
        Ok(keys
            .iter()
            .map(|key| format!("{}/{key}", self.url))
            .collect())
    }

    /// S3's ListObjectsV2, page after page: the keys under `prefix`, or only the folders just below it.
    fn listing(
        &self,
        prefix: &str,
        only_folders: bool,
        progress: &Progress,
    ) -> Result<Vec<String>, DownloadError> {
        let (delimiter, element) = if only_folders {
            ("&delimiter=%2F", "Prefix")
        } else {
            ("", "Key")
        };
        let first = format!(
            "{}/?list-type=2&prefix={}{delimiter}",
            self.url,
            escaped(prefix)
        );
        let mut url = first.clone();
        let mut entries = Vec::new();
        loop {
            let page = self.fetcher.fresh(&url, progress)?;
            let page = String::from_utf8_lossy(&page);
            let texts = |name| {
                xml_texts(&page, name).ok_or_else(|| self.unreadable("its listing is not XML"))
            };
            entries.extend(texts(element)?);
            let Some(token) = texts("NextContinuationToken")?.pop() else {
                return Ok(entries);
            };
            let next = format!("{first}&continuation-token={}", escaped(&token));
            if next == url {
                return Err(self.unreadable("its listing never ends"));
            }
            url = next;
        }
    }
}

/// A date and a number. The name goes into addresses and into a folder's name.
fn is_release(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_digit())
        && name.chars().all(|c| c.is_ascii_digit() || "-.".contains(c))
}

fn rows_of(file: Vec<u8>) -> parquet::errors::Result<Vec<Value>> {
    let reader = SerializedFileReader::new(bytes::Bytes::from(file))?;
    let mut rows = Vec::new();
    for row in reader.get_row_iter(None)? {
        rows.push(parquet_value(&parquet::record::Field::Group(row?)));
    }
    Ok(rows)
}

/// `None` if the index knows no file in the folder. A file goes by its path, since the
/// column `collection` has been empty in some releases.
fn indexed_keys(index: &[Value], folder: &str, extent: Extent) -> Option<Vec<String>> {
    let mut knows_the_folder = false;
    let mut keys = Vec::new();
    for row in index {
        let address = row["assets"]["aws"]["href"].as_str().unwrap_or_default();
        let Some(start) = address.find(folder) else {
            continue;
        };
        knows_the_folder = true;
        let sides = ["xmin", "ymin", "xmax", "ymax"].map(|side| row["bbox"][side].as_f64());
        if super::row_groups::may_meet(sides, extent) {
            keys.push(address[start..].to_owned());
        }
    }
    knows_the_folder.then_some(keys)
}
