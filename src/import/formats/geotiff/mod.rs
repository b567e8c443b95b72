//! A population grid as GeoTIFF. Each cell with people in it becomes a point with a count.

mod bands;
mod blocks;
mod georeference;

use std::io::Cursor;

use bands::Band;
use blocks::{Block, Blocks};
use georeference::Window;
use georeference::{Georeference, Grid};
use tiff::decoder::{Decoder, DecodingResult};
use tiff::tags::Tag;

use crate::base::progress::Progress;
use crate::engine::network::Extent;
use crate::import::error::Fault;
use crate::import::layer::{Layer, RowShape};
use crate::import::limits;
use crate::import::source::short_name;
use crate::study::{Warning, WarningKind};

/// A grid with more values than this has its cells merged into square blocks.
const MOST_VALUES: f64 = 4e6;

impl From<tiff::TiffError> for Fault {
    fn from(why: tiff::TiffError) -> Self {
        match why {
            tiff::TiffError::UnsupportedError(_) => Self::new(
                "its compression or its kind of number, such as LERC, LZMA or 12 bits, cannot be read. Convert it with `gdal_translate -co COMPRESS=DEFLATE -ot Float32`",
            ),
            why => Self::damaged("GeoTIFF", why),
        }
    }
}

/// With a box, only the cells round it are read, and there may be none.
pub fn read(
    bytes: &[u8],
    file: &str,
    within: Option<Extent>,
    notes: &mut Vec<Warning>,
    progress: &Progress,
) -> Result<Layer, Fault> {
    let mut grid = Decoder::new(Cursor::new(bytes))?;
    let (width, height) = grid.dimensions()?;
    let place = Georeference::of(&mut grid)?;
    let bands = bands::read(&mut grid)?;
    let values = (width as usize)
        .saturating_mul(height as usize)
        .saturating_mul(bands.len());
    limits::check(values, limits::GRID_CELLS, "cells")?;
    let [columns, rows] = within
        .and_then(|extent| place.window(extent))
        .unwrap_or([0..width, 0..height]);
    let window = [
        columns.start..columns.end.min(width),
        rows.start..rows.end.min(height),
    ];
    let values = window[0].len() * window[1].len() * bands.len();
    let side = (values as f64 / MOST_VALUES).sqrt().ceil().max(1.0) as u32;
    if side > 1 {
        let message = format!(
            "The grid is very large, so each {side} by {side} cells are one point, at the centre of its people. Clip it to keep every cell."
        );
        notes.push(Warning::new(WarningKind::Guessed, message));
    }
    let chosen = bands::of_people(&bands, notes);
    let is_density = bands[chosen[0]].is_density(short_name(file));
    if is_density {
        let message = "By its name or its unit it holds a density, so each value was taken as people per km², and multiplied by its cell's area.";
        notes.push(Warning::new(WarningKind::Column, message));
    }
    let mut layer = Layer {
        crs: place.system.clone(),
        merged_grid: (side > 1 && within.is_none()).then(|| bytes.to_vec()),
        ..Layer::default()
    };
    let area_of = place.cell_areas();
    for (number, block) in (1..).zip(read_blocks(&mut grid, &bands, (&window, side), progress)?) {
        let [column, row] = block
            .moments
            .map(|moment| moment / block.bands.iter().sum::<f64>());
        let at = place.position(column, row);
        let factor = if is_density {
            area_of(at).ok_or_else(|| {
                Fault::new("it holds a density, and its coordinate system is not known")
            })?
        } else {
            1.0
        };
        layer.table.begin_row(number);
        layer.table.set(
            "population",
            &(factor * chosen.iter().map(|&band| block.bands[band]).sum::<f64>()).to_string(),
        )?;
        for (index, band) in bands
            .iter()
            .enumerate()
            .filter(|(index, band)| bands.len() > 1 && band.name(*index) != "population")
        {
            layer.table.set(
                &band.name(index),
                &(factor * block.bands[index]).to_string(),
            )?;
        }
        layer.shapes.push(RowShape::point(at));
    }
    if layer.shapes.is_empty() && within.is_none() {
        Err(Fault::new("none of its cells holds any people"))
    } else {
        Ok(layer)
    }
}

/// The blocks that have any people, row by row.
fn read_blocks(
    grid: &mut Grid,
    bands: &[Band],
    ([wanted_columns, wanted_rows], side): (&Window, u32),
    progress: &Progress,
) -> Result<Vec<Block>, Fault> {
    let no_data = grid
        .get_tag_ascii_string(Tag::GdalNodata)
        .ok()
        .and_then(|text| text.trim().parse::<f64>().ok());
    let (width, height) = grid.dimensions()?;
    let (chunk_width, chunk_height) = grid.chunk_dimensions();
    let across = width.div_ceil(chunk_width.max(1));
    let in_a_plane = across * height.div_ceil(chunk_height.max(1));
    // The bands of a cell lie side by side, or else each band has all its chunks before the next.
    let is_planar = grid
        .get_tag_u32(Tag::PlanarConfiguration)
        .is_ok_and(|layout| layout == 2);
    let side_by_side = if is_planar { 1 } else { bands.len() };
    let sizes = grid
        .get_tag_u64_vec(Tag::TileByteCounts)
        .or_else(|_| grid.get_tag_u64_vec(Tag::StripByteCounts))?;
    let mut blocks = Blocks::new(side, bands.len());
    let mut values = Vec::new();
    progress.begin(progress.stage(), sizes.len())?;
    // A chunk of no bytes is one that GDAL left out for being empty.
    for (chunk, _) in (0_u32..).zip(sizes).filter(|&(_, size)| size > 0) {
        progress.advance(1)?;
        let (columns, rows) = grid.chunk_data_dimensions(chunk);
        let [left, top] = [
            chunk % across * chunk_width,
            chunk % in_a_plane / across * chunk_height,
        ];
        let meets = |wanted: &std::ops::Range<u32>, first: u32, count: u32| {
            first < wanted.end && wanted.start < first + count
        };
        if !meets(wanted_columns, left, columns) || !meets(wanted_rows, top, rows) {
            continue;
        }
        let stored = grid.read_chunk(chunk)?;
        let first_band = (chunk / in_a_plane) as usize;
        let length = columns as usize * side_by_side;
        // Row by row, since one chunk may be the whole grid.
        for (index, row) in (top..height).take(rows as usize).enumerate() {
            widen(&stored, index * length, length, &mut values);
            for (cell, column) in values.chunks(side_by_side).zip(left..) {
                for (&value, band) in cell.iter().zip(first_band..bands.len()) {
                    let people = people_in(value, &bands[band], no_data).map_err(|fault| {
                        fault.at(format!(
                            "the cell in row {} and column {}",
                            row + 1,
                            column + 1
                        ))
                    })?;
                    if people > 0.0
                        && wanted_rows.contains(&row)
                        && wanted_columns.contains(&column)
                    {
                        blocks.add([row, column], band, people);
                    }
                }
            }
        }
    }
    Ok(blocks.row_by_row())
}

/// The people that a stored value stands for.
fn people_in(stored: f64, band: &Band, no_data: Option<f64>) -> Result<f64, Fault> {
    // A float grid's own mark for no data is only nearly the one in its text.
    if stored.is_nan() || no_data.is_some_and(|mark| mark as f32 == stored as f32) {
        return Ok(0.0);
    }
    let people = stored * band.scale + band.offset;
    if !(0.0..1e15).contains(&people) {
        return Err(Fault::new(format!(
            "it holds {people}, which is no number of people, and the file does not mark that as no data"
        )));
    }
    Ok(people)
}

/// Writes at most `count` of a chunk's values, from `first` on, over `numbers`.
fn widen(chunk: &DecodingResult, first: usize, count: usize, numbers: &mut Vec<f64>) {
    macro_rules! fill {
        ($values:ident, $widened:expr) => {
            numbers.extend(
                $values
                    .iter()
                    .skip(first)
                    .take(count)
                    .copied()
                    .map($widened),
            )
        };
    }
    numbers.clear();
    match chunk {
        DecodingResult::U8(values) => fill!(values, f64::from),
        DecodingResult::U16(values) => fill!(values, f64::from),
        DecodingResult::U32(values) => fill!(values, f64::from),
        DecodingResult::I8(values) => fill!(values, f64::from),
        DecodingResult::I16(values) => fill!(values, f64::from),
        DecodingResult::I32(values) => fill!(values, f64::from),
        DecodingResult::F16(values) => fill!(values, f64::from),
        DecodingResult::F32(values) => fill!(values, f64::from),
        DecodingResult::F64(values) => fill!(values, f64::from),
        DecodingResult::U64(values) => fill!(values, |value| value as f64),
        DecodingResult::I64(values) => fill!(values, |value| value as f64),
    }
}
