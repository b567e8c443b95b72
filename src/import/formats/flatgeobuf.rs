//! FlatGeobuf.

use crate::import::source::Reading;
use ::flatgeobuf::packed_r_tree::PackedRTree;
use flatgeobuf::{FallibleStreamingIterator, FgbReader, Header};
use geozero::{ColumnValue, FeatureProperties, PropertyProcessor};

use crate::base::progress::Progress;
use crate::import::layer::RowShape;
use crate::import::{Fault, Layer};

/// The magic bytes that the file begins with.
const MAGIC: usize = 8;

fn damaged(why: impl std::fmt::Display) -> Fault {
    Fault::damaged("FlatGeobuf", why)
}

pub fn read(bytes: &[u8], reading: Reading, progress: &Progress) -> Result<Layer, Fault> {
    let after_header = after_record(bytes.get(MAGIC..).unwrap_or_default())?;
    let reader = FgbReader::open(bytes).map_err(damaged)?;
    let header = reader.header();
    check_sizes(&header, after_header, reading)?;
    let crs = header.crs().and_then(|crs| {
        if crs.code() > 0 {
            Some(format!("EPSG:{}", crs.code()))
        } else {
            crs.wkt().map(str::to_owned)
        }
    });
    let has_columns = header.columns().is_some();
    let mut layer = Layer {
        crs,
        ..Layer::default()
    };
    let mut features = reader.select_all_seq().map_err(damaged)?;
    loop {
        progress.check()?;
        let number = layer.shapes.len() + 1;
        let in_feature = |why: &dyn std::fmt::Display| damaged(why).at(format!("feature {number}"));
        let Some(feature) = features.next().map_err(|why| in_feature(&why))? else {
            return Ok(layer);
        };
        let shape = feature
            .geometry()
            .map(|_| RowShape::from_geozero(feature))
            .transpose();
        layer
            .shapes
            .push(shape.map_err(|why| in_feature(&why))?.unwrap_or_default());
        layer.table.begin_row(number);
        let mut cells = Cells::default();
        if has_columns {
            feature
                .process_properties(&mut cells)
                .map_err(|why| in_feature(&why))?;
        }
        for (name, text) in cells.0 {
            super::properties::set(&mut layer.table, &name, &text.into())?;
        }
    }
}

/// What follows a record that begins with its size.
fn after_record(bytes: &[u8]) -> Result<&[u8], Fault> {
    let rest = bytes
        .split_first_chunk()
        .and_then(|(size, rest)| rest.get(u32::from_le_bytes(*size) as usize..));
    rest.ok_or_else(|| damaged("a record runs past the end"))
}

/// Checks that the index and each record fit in the file, since the decoder reserves whatever size
/// they claim.
fn check_sizes(header: &Header, after_header: &[u8], reading: Reading) -> Result<(), Fault> {
    let promised = header.features_count() as usize;
    reading.check_rows(promised)?;
    let has_index = promised > 0 && header.index_node_size() > 0;
    let index = if has_index {
        PackedRTree::index_size(promised, header.index_node_size().max(2))
    } else {
        0
    };
    let mut rest = after_header
        .get(index..)
        .ok_or_else(|| damaged("its index runs past the end"))?;
    let mut found = 0;
    while !rest.is_empty() {
        rest = after_record(rest)?;
        found += 1;
    }
    if found < promised {
        Err(damaged("it has fewer features than it promises"))
    } else {
        // A file that was written as a stream promises none.
        reading.check_rows(found)
    }
}

#[derive(Default)]
struct Cells(Vec<(String, String)>);

impl PropertyProcessor for Cells {
    fn property(
        &mut self,
        _: usize,
        name: &str,
        value: &ColumnValue,
    ) -> geozero::error::Result<bool> {
        if !matches!(value, ColumnValue::Binary(_)) {
            self.0.push((name.to_owned(), value.to_string()));
        }
        // To geozero, true would mean "stop reading".
        Ok(false)
    }
}
