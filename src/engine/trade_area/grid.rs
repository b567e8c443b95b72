//! Square cells over a part of the map, and shapes made of them.

use crate::engine::network::{Bounds, Flat};

/// Where the cells lie on the drawing plane. They are numbered row by row.
pub struct Grid {
    corner: Flat,
    cell: f64,
    width: usize,
    height: usize,
}

impl Grid {
    /// With `margin` cells to spare on every side.
    pub fn around(bounds: Bounds, cell: f64, margin: usize) -> Self {
        let cells = |length: f64| (length / cell) as usize + 1 + 2 * margin;
        Self {
            corner: bounds.grown(cell * margin as f64).min,
            cell,
            width: cells(bounds.size().x),
            height: cells(bounds.size().y),
        }
    }

    /// The point that lies so many cells from the centre of the first.
    pub fn flat(&self, cells: Flat) -> Flat {
        self.corner + (cells + Flat { x: 0.5, y: 0.5 }) * self.cell
    }

    fn cell_at(&self, point: Flat) -> Option<usize> {
        let Flat { x, y } = (point - self.corner) / self.cell;
        let is_inside =
            (0.0..self.width as f64).contains(&x) && (0.0..self.height as f64).contains(&y);
        is_inside.then(|| y as usize * self.width + x as usize)
    }

    /// How much of the lines lies in each cell, measured in cells.
    pub fn lengths(&self, lines: &[Vec<Flat>]) -> Vec<f32> {
        let mut lengths = vec![0.0; self.width * self.height];
        let own = Bounds {
            min: self.corner,
            max: self.corner
                + Flat {
                    x: self.width as f64,
                    y: self.height as f64,
                } * self.cell,
        };
        for piece in lines.iter().flat_map(|line| line.windows(2)) {
            if !own.touches(piece.iter().copied().collect()) {
                continue;
            }
            let along = piece[1] - piece[0];
            let length = along.x.hypot(along.y) / self.cell;
            // Three steps to a cell miss none that the line runs well into.
            let steps = (3.0 * length).ceil().min(1e6);
            for step in 0..steps as u32 {
                if let Some(cell) =
                    self.cell_at(piece[0] + along * ((f64::from(step) + 0.5) / steps))
                {
                    lengths[cell] += (length / steps) as f32;
                }
            }
        }
        lengths
    }

    pub fn touched_by(&self, lines: &[Vec<Flat>]) -> Mask {
        Mask {
            width: self.width,
            cells: self
                .lengths(lines)
                .into_iter()
                .map(|length| length > 0.0)
                .collect(),
        }
    }
}

/// Some of a grid's cells. None is on its rim.
#[derive(Clone)]
pub struct Mask {
    pub width: usize,
    pub cells: Vec<bool>,
}

impl Mask {
    fn with(&self, cells: impl Iterator<Item = bool>) -> Self {
        Self {
            width: self.width,
            cells: cells.collect(),
        }
    }

    pub fn sum(&self, values: &[f32]) -> f64 {
        self.cells
            .iter()
            .zip(values)
            .filter(|(is_in, _)| **is_in)
            .map(|(_, &value)| f64::from(value))
            .sum()
    }

    /// How far each cell is from the nearest that is, or is not, in the shape: Borgefors' two passes (1986).
    fn distances_to(&self, side: bool) -> Vec<f32> {
        let mut distances: Vec<f32> = self
            .cells
            .iter()
            .map(|&is_in| if is_in == side { 0.0 } else { f32::MAX })
            .collect();
        let diagonal = std::f32::consts::SQRT_2;
        let steps = [
            (1, 1.0),
            (self.width - 1, diagonal),
            (self.width, 1.0),
            (self.width + 1, diagonal),
        ];
        // A step may wrap round the rim, where all cells are alike anyway.
        for cell in self.width + 1..distances.len() {
            for (back, length) in steps {
                distances[cell] = distances[cell].min(distances[cell - back] + length);
            }
        }
        for cell in (0..distances.len() - self.width - 1).rev() {
            for (on, length) in steps {
                distances[cell] = distances[cell].min(distances[cell + on] + length);
            }
        }
        distances
    }

    pub fn grown(&self, radius: f32) -> Self {
        self.with(
            self.distances_to(true)
                .into_iter()
                .map(|distance| distance <= radius),
        )
    }

    /// With every gap filled that a disc of this radius cannot enter. A shape of one piece stays so.
    pub fn closed(&self, radius: f32) -> Self {
        let depths = self.grown(radius).distances_to(false);
        let closed = self.with(
            depths
                .into_iter()
                .zip(&self.cells)
                .map(|(depth, &is_in)| is_in || depth > radius),
        );
        // Closing may leave a speck in a wide gap.
        let mut is_joined = vec![false; self.cells.len()];
        if let Some(start) = self.cells.iter().position(|&is_in| is_in) {
            closed.flood(start, &mut is_joined);
        }
        self.with(is_joined.into_iter())
    }

    /// The cells that can be walked to from `start` without crossing the outline. They are marked as seen.
    fn flood(&self, start: usize, is_seen: &mut [bool]) -> Vec<usize> {
        let mut found = vec![start];
        is_seen[start] = true;
        let mut next = 0;
        while let Some(&cell) = found.get(next) {
            next += 1;
            for other in [
                cell.wrapping_sub(1),
                cell + 1,
                cell.wrapping_sub(self.width),
                cell + self.width,
            ] {
                if self.cells.get(other) == Some(&self.cells[start]) && !is_seen[other] {
                    is_seen[other] = true;
                    found.push(other);
                }
            }
        }
        found
    }

    /// A hole stays open only if its cells are such that `keeps_open`.
    pub fn with_holes_filled(&self, keeps_open: impl Fn(&[usize]) -> bool) -> Self {
        let mut filled = self.clone();
        let mut is_seen = vec![false; self.cells.len()];
        // The first cell is on the rim, and so outside.
        self.flood(0, &mut is_seen);
        for start in 0..self.cells.len() {
            if self.cells[start] || is_seen[start] {
                continue;
            }
            let hole = self.flood(start, &mut is_seen);
            if !keeps_open(&hole) {
                for cell in hole {
                    filled.cells[cell] = true;
                }
            }
        }
        filled
    }
}
