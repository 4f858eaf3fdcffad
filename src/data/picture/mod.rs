//! PNG, JPEG, TIFF and PGM, as a matrix of greys from 0 to 1.

use std::io::Cursor;

use image::{ColorType, DynamicImage, ImageDecoder, ImageFormat, ImageReader};

use super::Account;
use crate::base::{Error, Result, limits};
use crate::linalg::Matrix;

/// Of red, green and blue in a grey, as scikit-image has them.
const SHARES: [f64; 3] = [0.2125, 0.7154, 0.0721];

/// A picture's format and its name.
pub(super) fn format(bytes: &[u8]) -> Option<(ImageFormat, &'static str)> {
    match bytes {
        [0x89, b'P', b'N', b'G', ..] => Some((ImageFormat::Png, "PNG")),
        [0xff, 0xd8, 0xff, ..] => Some((ImageFormat::Jpeg, "JPEG")),
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Some((ImageFormat::Tiff, "TIFF, first page")),
        // A table's header may begin with P2 too, but no number or comment follows that.
        [b'P', b'2' | b'3' | b'5' | b'6', blank, rest @ ..] if blank.is_ascii_whitespace() => {
            let next = rest.trim_ascii_start().first()?;
            (next.is_ascii_digit() || *next == b'#').then_some((ImageFormat::Pnm, "PGM or PPM"))
        }
        _ => None,
    }
}

pub(super) fn matrix(bytes: &[u8], format: ImageFormat, account: &mut Account) -> Result<Matrix> {
    let picture = decode(bytes, format)?;
    let colour = picture.color();
    let (values, largest): (Vec<f64>, f64) = match colour {
        ColorType::L8 | ColorType::La8 | ColorType::Rgb8 | ColorType::Rgba8 => {
            (picture.as_bytes().iter().map(|&value| value.into()).collect(), 255.0)
        }
        ColorType::Rgb32F | ColorType::Rgba32F => {
            (picture.as_bytes().as_chunks().0.iter().map(|&value| f32::from_ne_bytes(value).into()).collect(), 1.0)
        }
        _ => {
            (picture.as_bytes().as_chunks().0.iter().map(|&value| u16::from_ne_bytes(value).into()).collect(), 65535.0)
        }
    };
    if largest > 1.0 {
        account.state(format!("divided by {largest}"));
    }
    let pixels = || values.chunks_exact(colour.channel_count().into());
    let is_coloured = |pixel: &[f64]| colour.has_color() && (pixel[0] != pixel[1] || pixel[1] != pixel[2]);
    if pixels().any(is_coloured) {
        account.notice("its colours are made grey, as 0.2125 R + 0.7154 G + 0.0721 B");
    }
    if colour.has_alpha() && pixels().any(|pixel| pixel[pixel.len() - 1] < largest) {
        account.notice("its transparency is left out");
    }
    let grey = |pixel: &[f64]| {
        if is_coloured(pixel) { pixel.iter().zip(SHARES).map(|(value, share)| share * value).sum() } else { pixel[0] }
    };
    let greys = pixels().map(|pixel| grey(pixel) / largest).collect();
    Ok(Matrix::from_rows(picture.height() as usize, picture.width() as usize, greys))
}

fn decode(bytes: &[u8], format: ImageFormat) -> Result<DynamicImage> {
    let unreadable = |cause: image::ImageError| Error::input(format!("the picture cannot be read: {cause}"));
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    let mut allowed = image::Limits::no_limits();
    allowed.max_alloc = Some(super::bytes::most_bytes() as u64);
    reader.limits(allowed);
    let mut decoder = reader.into_decoder().map_err(unreadable)?;
    let (width, height) = decoder.dimensions();
    let pixels = f64::from(width) * f64::from(height);
    limits::check_unknowns(pixels)?;
    limits::reserve(pixels * (2.0 + f64::from(decoder.color_type().channel_count())), "the picture")?;
    // A camera stores a turned picture as it was taken, with a note to turn it back.
    let orientation = decoder.orientation().map_err(unreadable)?;
    let mut picture = DynamicImage::from_decoder(decoder).map_err(unreadable)?;
    picture.apply_orientation(orientation);
    Ok(picture)
}
