//! The kernels that blur an image.

use crate::base::text::short;
use crate::base::{Result, limits};
use crate::data::{Request, Wanted};
use crate::linalg::{Stream, exp, square};
use crate::operator::{Convolution, Fourier, Kernel, Linear, LinearMap};
use crate::schema::{Args, Interval, Kind, Param, Spec};

/// With more products than this for each pixel, the Fourier transform is quicker than the sums themselves.
const MOST_PRODUCTS: usize = 100;

const SIDE: Interval = Interval::closed(1.0, 9999.0);
const SIZE: Param = Param::required("size", Kind::Count(SIDE), "9", "of each side");

static KERNELS: [Spec; 3] = [
    Spec::positional("Mean", "The mean of a square", &[SIZE]),
    Spec::positional(
        "Gaussian",
        "A Gaussian on a square, scaled to sum to 1",
        &[SIZE, Param::required("deviation", Kind::POSITIVE, "2", "in pixels")],
    ),
    Spec::positional(
        "Motion",
        "The mean along a line, with the weights of MATLAB's fspecial",
        &[
            Param::required("length", Kind::Number(SIDE), "15", "in pixels"),
            Param::required("angle", Kind::NUMBER, "30", "in degrees, anticlockwise from the horizontal"),
        ],
    ),
];

pub(crate) const BLUR: Kind = Kind::Choice(|| KERNELS.iter().chain(Kind::Matrix.calls()).collect());

/// The blur, and an upper bound on its norm.
pub(crate) fn build(args: &Args, shape: [usize; 2], stream: &mut Stream) -> Result<(LinearMap, f64)> {
    let directly = |convolution: Convolution| {
        let bound = convolution.bound();
        (Box::new(convolution) as LinearMap, bound)
    };
    let kernel = match args.name() {
        "Mean" | "Gaussian" => {
            let profile = profile(args)?;
            if 2 * profile.len() <= MOST_PRODUCTS {
                return Ok(directly(Convolution::separable(shape, profile)));
            }
            limits::reserve(square(profile.len() as f64), "the kernel")?;
            let mut entries = Vec::with_capacity(profile.len().pow(2));
            entries.extend(profile.iter().flat_map(|a| profile.iter().map(move |b| a * b)));
            Kernel { height: profile.len(), width: profile.len(), entries }
        }
        "Motion" => motion(args.number("length")?, args.number("angle")?)?,
        _ => given_kernel(args, stream)?,
    };
    if kernel.entries.len() <= MOST_PRODUCTS {
        return Ok(directly(Convolution::new(shape, kernel)));
    }
    let fourier = Fourier::new(shape, &kernel);
    let norm = fourier.known_norm().expect("its response gives it");
    Ok((Box::new(fourier), norm))
}

/// A square kernel is this row times its own transpose.
fn profile(args: &Args) -> Result<Vec<f64>> {
    let size = args.count("size")?;
    let deviation = args.optional("deviation", Args::number)?.unwrap_or(f64::INFINITY);
    let squared_offset = |place: usize| square((place as f64 - (size - 1) as f64 / 2.0) / deviation);
    // The middle has the weight 1 before scaling, so that a narrow bell between two pixels does not vanish.
    let bell = |place: usize| exp(-0.5 * (squared_offset(place) - squared_offset(size / 2)).max(0.0));
    let total: f64 = (0..size).map(bell).sum();
    Ok(made_odd((0..size).map(|place| bell(place) / total).collect(), 0.0))
}

/// An even side has its middle at half its length, counted from 0, as in `scipy.ndimage.convolve`. So it gains a zero
/// at its end.
fn made_odd<T>(mut side: Vec<T>, zero: T) -> Vec<T> {
    side.extend(side.len().is_multiple_of(2).then_some(zero));
    side
}

/// Each pixel has the weight 1, less its distance from a line of this length through the middle.
fn motion(length: f64, degrees: f64) -> Result<Kernel> {
    let (sin, cos) = libm::sincos(degrees.rem_euclid(180.0).to_radians());
    let half = (length - 1.0) / 2.0;
    let [down, across] = [sin, cos].map(|share| (half * share.abs() + 1.0 - length * f64::EPSILON) as i64);
    limits::reserve(((2 * down + 1) * (2 * across + 1)) as f64, "the kernel")?;
    let weight = |x: f64, y: f64| {
        let past_the_end = if libm::hypot(x, y) >= half { (x * cos + y * sin).abs() - half } else { 0.0 };
        (1.0 - libm::hypot(y * cos - x * sin, past_the_end)).max(0.0)
    };
    // Rows count downwards, and y upwards.
    let mut entries = Vec::with_capacity(((2 * down + 1) * (2 * across + 1)) as usize);
    entries.extend((-down..=down).flat_map(|row| (-across..=across).map(move |x| weight(x as f64, -row as f64))));
    let total: f64 = entries.iter().sum();
    entries.iter_mut().for_each(|entry| *entry /= total);
    Ok(Kernel { height: 2 * down as usize + 1, width: 2 * across as usize + 1, entries })
}

fn given_kernel(args: &Args, stream: &mut Stream) -> Result<Kernel> {
    let matrix = args.array(Request { is_kernel: true, ..Request::of(Wanted::Matrix) }, stream)?;
    let (height, width) = matrix.shape();
    limits::reserve(3.0 * height as f64 * width as f64, "the kernel")?;
    let entries = matrix.into_entries();
    let total: f64 = entries.iter().sum();
    // A file may hold its entries to four decimals.
    if (total - 1.0).abs() > 5e-5 * entries.len().min(200) as f64 {
        return Err(args.error("", format!("a kernel must sum to 1, and this one sums to {}", short(total, 6))));
    }
    let rows = entries.chunks(width).map(|row| made_odd(row.to_vec(), 0.0)).collect();
    Ok(Kernel { height: height | 1, width: width | 1, entries: made_odd(rows, vec![0.0; width | 1]).concat() })
}
