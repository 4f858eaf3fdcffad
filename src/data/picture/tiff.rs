//! The TIFF files of microscopes, scanners and ImageJ, which the `image` crate refuses: samples in floating point, with
//! a sign or of 32 bits and more, and pixels that index a palette.

use std::io::Cursor;

use ndarray::{Array3, Axis};
use tiff::decoder::{Decoder, DecodingResult, Limits};
use tiff::tags::Tag;

use super::{Pixels, check_size, unreadable};
use crate::base::Result;

/// Values of the tag PhotometricInterpretation.
const BLACK_IS_ZERO: u8 = 1;
const RGB: u8 = 2;
const PALETTE: u8 = 3;
/// The value of the tag SampleFormat for whole numbers without a sign.
const UNSIGNED: u16 = 1;

type File<'a> = Decoder<Cursor<&'a [u8]>>;

/// None for an ordinary TIFF.
pub(super) fn scientific(bytes: &[u8]) -> Result<Option<Pixels>> {
    let mut file = open(bytes)?;
    let interpretation = first_of(&mut file, Tag::PhotometricInterpretation, 0)?;
    let bits = first_of(&mut file, Tag::BitsPerSample, 1)?;
    let is_ordinary = bits <= 16 && first_of(&mut file, Tag::SampleFormat, UNSIGNED)? == UNSIGNED;
    let pixels = match u8::try_from(interpretation) {
        Ok(PALETTE) => with_palette(bytes, &mut file, bits.into())?,
        Ok(BLACK_IS_ZERO | RGB) if !is_ordinary => samples(&mut file)?,
        _ => return Ok(None),
    };
    upright(pixels, first_of(&mut file, Tag::Orientation, 1)?).map(Some)
}

fn open(bytes: &[u8]) -> Result<File<'_>> {
    let mut limits = Limits::default();
    limits.decoding_buffer_size = crate::data::bytes::most_bytes();
    limits.intermediate_buffer_size = limits.decoding_buffer_size;
    Ok(Decoder::new(Cursor::new(bytes)).map_err(unreadable)?.with_limits(limits))
}

fn first_of(file: &mut File, tag: Tag, default: u16) -> Result<u16> {
    let values = file.find_tag_unsigned_vec(tag).map_err(unreadable)?;
    Ok(values.and_then(|values| values.first().copied()).unwrap_or(default))
}

/// Whole numbers are divided by the largest of their type, as scikit-image does.
fn samples(file: &mut File) -> Result<Pixels> {
    fn widened<T: Into<f64>>(samples: Vec<T>, white: impl Into<f64>) -> (Vec<f64>, f64) {
        (samples.into_iter().map(Into::into).collect(), white.into())
    }
    let (width, height) = file.dimensions().map_err(unreadable)?;
    let channels = first_of(file, Tag::SamplesPerPixel, 1)?.into();
    if !(1..=4).contains(&channels) {
        return Err(unreadable(format!("its pixels have {channels} channels, and grey or RGB is needed")));
    }
    check_size(width, height, channels)?;
    let (samples, white) = match file.read_image().map_err(unreadable)? {
        DecodingResult::U8(samples) => widened(samples, u8::MAX),
        DecodingResult::U16(samples) => widened(samples, u16::MAX),
        DecodingResult::U32(samples) => widened(samples, u32::MAX),
        DecodingResult::U64(samples) => (samples.into_iter().map(|sample| sample as f64).collect(), u64::MAX as f64),
        DecodingResult::I8(samples) => widened(samples, i8::MAX),
        DecodingResult::I16(samples) => widened(samples, i16::MAX),
        DecodingResult::I32(samples) => widened(samples, i32::MAX),
        DecodingResult::I64(samples) => (samples.into_iter().map(|sample| sample as f64).collect(), i64::MAX as f64),
        DecodingResult::F16(samples) => widened(samples, 1),
        DecodingResult::F32(samples) => widened(samples, 1),
        DecodingResult::F64(samples) => (samples, 1.0),
    };
    Ok(Pixels { height: height as usize, width: width as usize, channels, samples, white })
}

/// The `tiff` crate reads no palette, so it is given a copy of the file whose indices pass for greys.
fn with_palette(bytes: &[u8], file: &mut File, bits: usize) -> Result<Pixels> {
    let palette = file.get_tag_u16_vec(Tag::ColorMap).map_err(unreadable)?;
    let directory = file.ifd_pointer().map_or(0, |pointer| pointer.0 as usize);
    let as_greys =
        relabelled(bytes, directory).ok_or_else(|| unreadable("its palette is declared in an unusual way"))?;
    let Pixels { height, width, samples: stored, .. } = samples(&mut open(&as_greys)?)?;
    check_size(width as u32, height as u32, 3)?;

    // Indices of 1, 2 or 4 bits share a byte, and each row begins with a new one.
    let per_byte = (8 / bits.max(1)).max(1);
    let index = |row: &[f64], column: usize| match row[column / per_byte] as usize {
        whole if per_byte == 1 => whole,
        byte => byte >> (8 - bits * (1 + column % per_byte)) & ((1 << bits) - 1),
    };
    let colours = palette.len() / 3;
    let mut samples = Vec::with_capacity(3 * height * width);
    for row in stored.chunks_exact(width.div_ceil(per_byte).max(1)) {
        for index in (0..width).map(|column| index(row, column)) {
            if index >= colours {
                return Err(unreadable("a pixel lies outside its palette"));
            }
            samples.extend([0, 1, 2].map(|channel| f64::from(palette[channel * colours + index])));
        }
    }
    // A palette should reach 65,535, but many programs fill only one of its two bytes.
    let white = if palette.iter().all(|&level| level < 256) {
        255.0
    } else if palette.iter().all(|level| level % 256 == 0) {
        255.0 * 256.0
    } else {
        65535.0
    };
    Ok(Pixels { height, width, channels: 3, samples, white })
}

/// A copy of the file in which the entry PhotometricInterpretation of this directory says grey, and not palette.
fn relabelled(bytes: &[u8], directory: usize) -> Option<Vec<u8>> {
    let is_big_endian = bytes.starts_with(b"MM");
    let count_bytes = if bytes[2..4].contains(&43) { 8 } else { 4 };
    let entry = |interpretation: u8| -> Vec<u8> {
        // The tag 262, the type SHORT, a count of 1, and the value.
        let fields = [(262, 2), (3, 2), (1, count_bytes), (interpretation.into(), 2)];
        let field = |(value, length): (u64, usize)| {
            if is_big_endian {
                value.to_be_bytes()[8 - length..].to_vec()
            } else {
                value.to_le_bytes()[..length].to_vec()
            }
        };
        fields.into_iter().flat_map(field).collect()
    };
    let [before, after] = [PALETTE, BLACK_IS_ZERO].map(entry);
    let place = directory + bytes.get(directory..)?.windows(before.len()).position(|window| window == before)?;
    Some([&bytes[..place], &after, &bytes[place + after.len()..]].concat())
}

/// The pixels as the tag Orientation says that they are to be seen.
fn upright(pixels: Pixels, orientation: u16) -> Result<Pixels> {
    let Pixels { height, width, channels, samples, white } = pixels;
    let mut grid = Array3::from_shape_vec((height, width, channels), samples)
        .map_err(|_| unreadable("its channels are stored apart, or its samples are of an unusual size"))?;
    if (5..=8).contains(&orientation) {
        grid.swap_axes(0, 1);
    }
    for (axis, mirrored) in [(0, [3, 4, 7, 8]), (1, [2, 3, 6, 7])] {
        if mirrored.contains(&orientation) {
            grid.invert_axis(Axis(axis));
        }
    }
    let (height, width, _) = grid.dim();
    Ok(Pixels { height, width, channels, samples: grid.iter().copied().collect(), white })
}
