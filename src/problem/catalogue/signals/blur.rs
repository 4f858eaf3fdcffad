//! The kernels that blur an image.

use crate::base::Result;
use crate::base::text::short;
use crate::data::{Request, Wanted};
use crate::linalg::{Stream, exp, square};
use crate::operator::{Convolution, Kernel};
use crate::schema::{Args, Interval, Kind, Param, Spec};

const SIZE: Param = Param::required("size", Kind::Count(Interval::closed(1.0, 9999.0)), "9", "odd");

static KERNELS: [Spec; 2] = [
    Spec::positional("Mean", "The mean of a square", &[SIZE]),
    Spec::positional(
        "Gaussian",
        "A Gaussian on a square, scaled to sum to 1",
        &[SIZE, Param::required("deviation", Kind::POSITIVE, "2", "in pixels")],
    ),
];

pub(crate) const BLUR: Kind = Kind::Choice(|| KERNELS.iter().chain(Kind::Matrix.calls()).collect());

pub(crate) fn build(args: &Args, shape: [usize; 2], stream: &mut Stream) -> Result<Convolution> {
    if KERNELS.iter().all(|spec| spec.name != args.name()) {
        return Ok(Convolution::new(shape, given_kernel(args, stream)?));
    }
    let size = args.count("size")?;
    if size.is_multiple_of(2) {
        return Err(args.error("size", format!("a kernel needs a middle, so its size must be odd, not {size}")));
    }
    let deviation = args.optional("deviation", Args::number)?.unwrap_or(f64::INFINITY);
    let bell = |place: usize| exp(-0.5 * square((place as f64 - (size / 2) as f64) / deviation));
    let total: f64 = (0..size).map(bell).sum();
    Ok(Convolution::separable(shape, (0..size).map(|place| bell(place) / total).collect()))
}

fn given_kernel(args: &Args, stream: &mut Stream) -> Result<Kernel> {
    let matrix = args.array(Request { is_kernel: true, ..Request::of(Wanted::Matrix) }, stream)?;
    let (height, width) = matrix.shape();
    if height.is_multiple_of(2) || width.is_multiple_of(2) {
        return Err(args.error("", format!("a kernel needs a middle, so its sides must be odd, not {height}×{width}")));
    }
    let entries = matrix.into_entries();
    let total: f64 = entries.iter().sum();
    // A file may hold its entries to four decimals.
    if (total - 1.0).abs() > 5e-5 * entries.len().min(200) as f64 {
        return Err(args.error("", format!("a kernel must sum to 1, and this one sums to {}", short(total, 6))));
    }
    Ok(Kernel { height, width, entries })
}
