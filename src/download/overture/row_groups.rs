//! The parts of a remote Parquet file that a box needs: some columns of some row groups.

use std::ops::Range;
use std::sync::Arc;

use bytes::{Buf, Bytes};
use parquet::errors::{ParquetError, Result as ParquetResult};
use parquet::file::metadata::page_index::RowGroupPageIndex;
use parquet::file::metadata::{ParquetMetaDataReader, RowGroupMetaData};
use parquet::file::properties::ReaderProperties;
use parquet::file::reader::{ChunkReader, Length};
use parquet::file::serialized_reader::SerializedRowGroupReader;
use parquet::file::statistics::Statistics;
use parquet::record::Field;
use parquet::record::Row;
use parquet::record::reader::RowIter;
use parquet::schema::types::Type;

use crate::base::progress::Progress;
use crate::download::DownloadError;
use crate::download::fetcher::{Fetcher, Span};
use crate::engine::network::Extent;
use crate::import::{RowShape, parquet_value};

/// A file ends with its footer's length and `PAR1`.
const TAIL: u64 = 8;
/// Columns this close are fetched in one request, with what lies between them.
const SMALL_GAP: u64 = 512;

/// One row group of one file.
pub struct RowGroup {
    url: String,
    metadata: RowGroupMetaData,
    /// As [`is_wanted`] reads them.
    columns: &'static [&'static str],
}

/// The row groups of the file at `url` whose statistics meet the box.
pub fn meeting(
    fetcher: &Fetcher,
    url: &str,
    (extent, columns): (Extent, &'static [&'static str]),
    progress: &Progress,
) -> Result<Vec<RowGroup>, DownloadError> {
    let damaged = |span: &Span, why: String| {
        fetcher.forget(url, span);
        DownloadError::Unreadable(fetcher.service, why)
    };
    let tail = fetcher.kept(url, &Span::Last(TAIL), progress)?;
    let [a, b, c, d, b'P', b'A', b'R', b'1'] = tail[..] else {
        return Err(damaged(&Span::Last(TAIL), format!("{url} is not Parquet")));
    };
    let length = u32::from_le_bytes([a, b, c, d]);
    let span = Span::Last(u64::from(length) + TAIL);
    let footer = fetcher.kept(url, &span, progress)?;
    let file = ParquetMetaDataReader::decode_metadata(&footer[..length as usize])
        .map_err(|why| damaged(&span, format!("{url}: {why}")))?;
    let groups = file
        .row_groups()
        .iter()
        .filter(|group| may_meet(sides_of(group), extent));
    Ok(groups
        .map(|group| RowGroup {
            url: url.to_owned(),
            metadata: group.clone(),
            columns,
        })
        .collect())
}

/// West, south, east and north, as far as the statistics tell.
fn sides_of(group: &RowGroupMetaData) -> [Option<f64>; 4] {
    ["xmin", "ymin", "xmax", "ymax"].map(|side| {
        let column = group
            .columns()
            .iter()
            .find(|column| column.column_path().parts() == ["bbox", side])?;
        let [least, most] = match column.statistics()? {
            Statistics::Float(values) => {
                [values.min_opt()?, values.max_opt()?].map(|&value| f64::from(value))
            }
            Statistics::Double(values) => [*values.min_opt()?, *values.max_opt()?],
            _ => return None,
        };
        Some(if side.ends_with("min") { least } else { most })
    })
}

/// Whether a box with these sides could meet the extent. One with an unknown side could.
pub fn may_meet(sides: [Option<f64>; 4], Extent([west, south, east, north]): Extent) -> bool {
    let [Some(left), Some(bottom), Some(right), Some(top)] = sides else {
        return true;
    };
    let meets_across = if west <= east {
        left <= east && right >= west
    } else {
        left <= east || right >= west
    };
    meets_across && bottom <= north && top >= south
}

/// Each of `columns` is a column, or a column and the last name of a field within it.
fn is_wanted(columns: &[&str], path: &[String]) -> bool {
    let (Some(first), Some(last)) = (path.first(), path.last()) else {
        return false;
    };
    columns.iter().any(|wanted| match wanted.split_once('.') {
        Some((column, field)) => column == first && field == last,
        None => wanted == first,
    })
}

/// The schema with only the wanted fields, or `None` if it has none of them.
fn pruned(node: &Type, columns: &[&str], path: &[String]) -> Option<Type> {
    if node.is_primitive() {
        return is_wanted(columns, path).then(|| node.clone());
    }
    let mut fields = Vec::new();
    for field in node.get_fields() {
        let path = [path, &[field.name().to_owned()]].concat();
        fields.extend(pruned(field, columns, &path).map(Arc::new));
    }
    (!fields.is_empty()).then(|| Type::GroupType {
        basic_info: node.get_basic_info().clone(),
        fields,
    })
}

impl RowGroup {
    /// The stretches of the file that hold the wanted columns.
    fn stretches(&self) -> Vec<Range<u64>> {
        let wanted = self
            .metadata
            .columns()
            .iter()
            .filter(|column| is_wanted(self.columns, column.column_path().parts()));
        let mut chunks: Vec<Range<u64>> = Vec::new();
        for column in wanted {
            let start = column
                .dictionary_page_offset()
                .unwrap_or(column.data_page_offset())
                .max(0) as u64;
            chunks.push(start..start + column.compressed_size().max(1) as u64);
        }
        chunks.sort_by_key(|chunk| chunk.start);
        let mut stretches: Vec<Range<u64>> = Vec::new();
        for chunk in chunks {
            match stretches.last_mut() {
                Some(last) if chunk.start <= last.end + SMALL_GAP => {
                    last.end = last.end.max(chunk.end)
                }
                _ => stretches.push(chunk),
            }
        }
        stretches
    }

    /// How many bytes fetching it moves.
    pub fn size(&self) -> u64 {
        self.stretches()
            .iter()
            .map(|stretch| stretch.end - stretch.start)
            .sum()
    }

    /// Fetches it, and gives what `keep` makes of each row.
    pub fn read<T>(
        &self,
        fetcher: &Fetcher,
        progress: &Progress,
        keep: impl Fn(&Row) -> Option<T>,
    ) -> Result<Vec<T>, DownloadError> {
        let mut pieces = Vec::new();
        for stretch in self.stretches() {
            let bytes = fetcher.kept(&self.url, &Span::Between(stretch.clone()), progress)?;
            progress.advance(bytes.len())?;
            pieces.push((stretch.start, Bytes::from(bytes)));
        }
        // The crate panics on some damaged pages.
        let decode = std::panic::AssertUnwindSafe(|| self.decode(Pieces(pieces), progress, keep));
        let rows = std::panic::catch_unwind(decode)
            .unwrap_or_else(|_| Err(ParquetError::General("a page is damaged".to_owned())));
        progress.check()?;
        rows.map_err(|why| {
            for stretch in self.stretches() {
                fetcher.forget(&self.url, &Span::Between(stretch));
            }
            DownloadError::Unreadable(fetcher.service, format!("{}: {why}", self.url))
        })
    }

    fn decode<T>(
        &self,
        pieces: Pieces,
        progress: &Progress,
        keep: impl Fn(&Row) -> Option<T>,
    ) -> ParquetResult<Vec<T>> {
        let schema = pruned(
            self.metadata.schema_descr().root_schema(),
            self.columns,
            &[],
        );
        let schema = schema
            .ok_or_else(|| ParquetError::General("it has none of the usual columns".to_owned()))?;
        let reader = SerializedRowGroupReader::new(
            Arc::new(pieces),
            &self.metadata,
            RowGroupPageIndex::new(0, None),
            Arc::new(ReaderProperties::builder().build()),
        )?;
        let mut kept = Vec::new();
        for row in
            RowIter::from_row_group(Some(schema), &reader)?.take_while(|_| progress.check().is_ok())
        {
            kept.extend(keep(&row?));
        }
        Ok(kept)
    }
}

/// Stretches of a file, each with where it starts.
struct Pieces(Vec<(u64, Bytes)>);

impl Pieces {
    /// From `start` to the end of the stretch that holds it.
    fn rest_from(&self, start: u64) -> ParquetResult<Bytes> {
        let holds =
            |(first, bytes): &&(u64, Bytes)| (*first..first + bytes.len() as u64).contains(&start);
        let (first, bytes) = self.0.iter().find(holds).ok_or_else(not_fetched)?;
        Ok(bytes.slice((start - first) as usize..))
    }
}

fn not_fetched() -> ParquetError {
    ParquetError::EOF("a page lies outside its column".to_owned())
}

impl Length for Pieces {
    fn len(&self) -> u64 {
        self.0
            .last()
            .map_or(0, |(first, bytes)| first + bytes.len() as u64)
    }
}

impl ChunkReader for Pieces {
    type T = bytes::buf::Reader<Bytes>;

    fn get_read(&self, start: u64) -> ParquetResult<Self::T> {
        Ok(self.rest_from(start)?.reader())
    }

    fn get_bytes(&self, start: u64, length: usize) -> ParquetResult<Bytes> {
        if length == 0 {
            return Ok(Bytes::new());
        }
        let rest = self.rest_from(start)?;
        if rest.len() < length {
            return Err(not_fetched());
        }
        Ok(rest.slice(..length))
    }
}

pub fn shape_of(row: &Row) -> Option<RowShape> {
    row.get_column_iter().find_map(|(name, field)| match field {
        Field::Bytes(wkb) if name == "geometry" => RowShape::from_wkb(wkb.data()).ok(),
        _ => None,
    })
}

/// All but the geometry.
pub fn values_of(row: &Row) -> serde_json::Value {
    row.get_column_iter()
        .map(|(name, field)| (name.clone(), parquet_value(field)))
        .collect()
}
