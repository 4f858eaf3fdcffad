//! An image in 256 greys, as a figure holds it.

use std::ops::Range;

/// A larger image is shown by the means of its blocks. No page or screen has room for more.
const LONGEST_SIDE: usize = 2048;

#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    pub width: usize,
    pub height: usize,
    /// Row by row from the top.
    pub greys: Vec<u8>,
}

impl Picture {
    /// 0 and less is black, and 1 and more is white.
    pub fn new(values: &[f64], [rows, columns]: [usize; 2]) -> Self {
        let side = rows.max(columns).div_ceil(LONGEST_SIDE);
        let width = columns.div_ceil(side);
        let grey = |value: f64| (255.0 * value + 0.5) as u8;
        if side == 1 {
            return Self { width, height: rows, greys: values.iter().copied().map(grey).collect() };
        }
        let mut greys = Vec::new();
        for band in values.chunks(side * columns) {
            for left in (0..columns).step_by(side) {
                let block = band.chunks(columns).flat_map(|row| &row[left..columns.min(left + side)]);
                greys.push(grey(block.clone().sum::<f64>() / block.count() as f64));
            }
        }
        Self { width, height: rows.div_ceil(side), greys }
    }

    /// The whole pixels nearest to a part, which is given as shares of the width and the height from the top left.
    pub fn cropped(&self, part: [[f64; 2]; 2]) -> Self {
        let pixels = |[from, to]: [f64; 2], count: usize| -> Range<usize> {
            let first = ((from * count as f64).round() as usize).min(count - 1);
            first..((to * count as f64).round() as usize).clamp(first + 1, count)
        };
        let columns = pixels(part[0], self.width);
        let rows = pixels(part[1], self.height);
        let greys = rows.clone().flat_map(|row| &self.greys[row * self.width..][columns.clone()]).copied().collect();
        Self { width: columns.len(), height: rows.len(), greys }
    }
}
