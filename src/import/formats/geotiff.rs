//! A population grid as GeoTIFF. Each cell with people in it becomes a point with a count.
//!
//! Only the first band is read. The tags are those of the OGC's GeoTIFF standard, version 1.1.

use std::collections::BTreeMap;
use std::io::Cursor;

use tiff::decoder::{Decoder, DecodingResult};
use tiff::tags::Tag;

use crate::base::progress::Progress;
use crate::engine::network::Position;
use crate::import::error::Fault;
use crate::import::layer::{Layer, RowShape};
use crate::import::limits;
use crate::study::{Warning, WarningKind};

/// A larger grid has its cells merged into square blocks.
const MOST_BLOCKS: f64 = 4e6;
const RASTER_TYPE: u16 = 1025;
const PIXEL_IS_POINT: u16 = 2;
const GEOGRAPHIC_SYSTEM: u16 = 2048;
const PROJECTED_SYSTEM: u16 = 3072;
const USER_DEFINED: u16 = 32767;

type Grid<'a> = Decoder<Cursor<&'a [u8]>>;

impl From<tiff::TiffError> for Fault {
    fn from(why: tiff::TiffError) -> Self {
        Self::damaged("GeoTIFF", why)
    }
}

pub fn read(bytes: &[u8], notes: &mut Vec<Warning>, progress: &Progress) -> Result<Layer, Fault> {
    let mut grid = Decoder::new(Cursor::new(bytes))?;
    let (width, height) = grid.dimensions()?;
    limits::check(
        width as usize * height as usize,
        limits::GRID_CELLS,
        "cells",
    )?;
    let keys = grid
        .get_tag_u16_vec(Tag::GeoKeyDirectoryTag)
        .unwrap_or_default();
    let [across, up] = placement(&mut grid)?;
    // Unless the file says that a cell is a point, its position is that of its corner.
    let to_centre = if key(&keys, RASTER_TYPE) == Some(PIXEL_IS_POINT) {
        0.0
    } else {
        0.5
    };

    let side = (f64::from(width) * f64::from(height) / MOST_BLOCKS)
        .sqrt()
        .ceil()
        .max(1.0) as u32;
    if side > 1 {
        let message = format!(
            "The grid is very large, so each {side} by {side} cells are one point, at the centre \
             of its people. Clip it to keep every cell."
        );
        notes.push(Warning::new(WarningKind::Guessed, message));
    }
    let mut layer = Layer {
        crs: system(&mut grid, &keys),
        ..Layer::default()
    };
    for (number, [people, columns, rows]) in (1..).zip(blocks(&mut grid, side, progress)?) {
        let along = |[by_column, by_row, origin]: [f64; 3]| {
            by_column * (columns / people + to_centre)
                + by_row * (rows / people + to_centre)
                + origin
        };
        layer.table.begin_row(number);
        layer.table.set("population", &people.to_string())?;
        layer
            .shapes
            .push(RowShape::point(Position::new(along(across), along(up))));
    }
    if layer.shapes.is_empty() {
        Err(Fault::new("none of its cells holds any people"))
    } else {
        Ok(layer)
    }
}

fn key(directory: &[u16], wanted: u16) -> Option<u16> {
    // After a header of four numbers, each entry is a key, a location, a count and a value.
    // Location 0 means that the value is in the entry itself.
    directory
        .chunks_exact(4)
        .skip(1)
        .find(|entry| entry[0] == wanted && entry[1] == 0)
        .map(|entry| entry[3])
}

/// A system with no code is written out among the texts, as Esri's WKT.
fn system(grid: &mut Grid, keys: &[u16]) -> Option<String> {
    match key(keys, PROJECTED_SYSTEM).or_else(|| key(keys, GEOGRAPHIC_SYSTEM)) {
        Some(code) if code != USER_DEFINED => Some(format!("EPSG:{code}")),
        _ => {
            let texts = grid
                .get_tag_ascii_string(Tag::GeoAsciiParamsTag)
                .unwrap_or_default();
            texts
                .split('|')
                .find_map(|text| text.strip_prefix("ESRI PE String = "))
                .map(str::to_owned)
        }
    }
}

/// For x and for y: the step of a column, that of a row, and the origin.
fn placement(grid: &mut Grid) -> Result<[[f64; 3]; 2], Fault> {
    let tags = [
        Tag::ModelTransformationTag,
        Tag::ModelPixelScaleTag,
        Tag::ModelTiepointTag,
    ];
    let [matrix, scale, tie] = tags.map(|tag| grid.get_tag_f64_vec(tag).unwrap_or_default());
    match (&matrix[..], &scale[..], &tie[..]) {
        (&[xx, xy, _, x, yx, yy, _, y, ..], ..) => Ok([[xx, xy, x], [yx, yy, y]]),
        (_, &[width, height, ..], &[column, row, _, x, y, ..]) => Ok([
            [width, 0.0, x - column * width],
            // Rows run down the picture, and y runs up.
            [0.0, -height, y + row * height],
        ]),
        _ => Err(Fault::new(
            "it is a picture that does not say where it lies, and not a GeoTIFF",
        )),
    }
}

/// For each block with people: their number, and that times their mean column and their mean row.
fn blocks(grid: &mut Grid, side: u32, progress: &Progress) -> Result<Vec<[f64; 3]>, Fault> {
    let no_data = grid
        .get_tag_ascii_string(Tag::GdalNodata)
        .ok()
        .and_then(|text| text.trim().parse::<f64>().ok());
    let (width, height) = grid.dimensions()?;
    let (chunk_width, chunk_height) = grid.chunk_dimensions();
    let chunks_across = width.div_ceil(chunk_width.max(1));
    let mut blocks = BTreeMap::<[u32; 2], [f64; 3]>::new();
    for chunk in 0..chunks_across * height.div_ceil(chunk_height.max(1)) {
        progress.check()?;
        let (columns, rows) = grid.chunk_data_dimensions(chunk);
        let values = numbers(grid.read_chunk(chunk)?);
        // The bands of a cell lie side by side, so the first is every `bands`-th value.
        let bands = (values.len() / (columns as usize * rows as usize).max(1)).max(1);
        for (index, &people) in (0..).zip(values.iter().step_by(bands)) {
            // A float grid's own mark for no data is only nearly the one in its text.
            if people == 0.0
                || people.is_nan()
                || no_data.is_some_and(|mark| mark as f32 == people as f32)
            {
                continue;
            }
            let column = chunk % chunks_across * chunk_width + index % columns;
            let row = chunk / chunks_across * chunk_height + index / columns;
            if !(0.0..1e15).contains(&people) {
                let cause = format!(
                    "it holds {people}, which is no number of people, and the file does not mark \
                     that as no data"
                );
                return Err(Fault::new(cause).at(format!(
                    "the cell in row {} and column {}",
                    row + 1,
                    column + 1
                )));
            }
            let sums = blocks.entry([row / side, column / side]).or_default();
            *sums = [
                sums[0] + people,
                sums[1] + people * f64::from(column),
                sums[2] + people * f64::from(row),
            ];
        }
    }
    Ok(blocks.into_values().collect())
}

fn numbers(chunk: DecodingResult) -> Vec<f64> {
    fn widened<T: Into<f64>>(values: Vec<T>) -> Vec<f64> {
        values.into_iter().map(Into::into).collect()
    }
    match chunk {
        DecodingResult::U8(values) => widened(values),
        DecodingResult::U16(values) => widened(values),
        DecodingResult::U32(values) => widened(values),
        DecodingResult::I8(values) => widened(values),
        DecodingResult::I16(values) => widened(values),
        DecodingResult::I32(values) => widened(values),
        DecodingResult::F16(values) => widened(values),
        DecodingResult::F32(values) => widened(values),
        DecodingResult::F64(values) => values,
        DecodingResult::U64(values) => values.into_iter().map(|value| value as f64).collect(),
        DecodingResult::I64(values) => values.into_iter().map(|value| value as f64).collect(),
    }
}
