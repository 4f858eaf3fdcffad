use std::io::Cursor;

use image::{DynamicImage, GrayImage, ImageBuffer, ImageFormat, RgbaImage};

use super::{Request, assert_notice, parsed, refusal, samples};
use crate::run::assert_near;

fn encoded(picture: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    picture.into().write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

/// Each holds two rows of three greys: 0, 0.2, 0.4 and 0.6, 0.8, 1.
fn files() -> Vec<Vec<u8>> {
    let shallow = || GrayImage::from_raw(3, 2, vec![0, 51, 102, 153, 204, 255]).unwrap();
    let deep =
        || ImageBuffer::<image::Luma<u16>, _>::from_raw(3, 2, (0..6).map(|k| 13107 * k).collect::<Vec<_>>()).unwrap();
    vec![
        encoded(shallow(), ImageFormat::Png),
        encoded(deep(), ImageFormat::Png),
        encoded(shallow(), ImageFormat::Tiff),
        encoded(deep(), ImageFormat::Tiff),
        b"P2\n# greys\n3 2\n5\n0 1 2\n3 4 5\n".to_vec(),
        b"P5 3 2 255\n\x00\x33\x66\x99\xcc\xff".to_vec(),
    ]
}

#[test]
fn a_picture_is_divided_by_its_format_s_largest_value() {
    for bytes in files() {
        let data = parsed(&bytes, &Request::default());
        assert_eq!((data.matrix.shape(), data.reading.notices.len()), ((2, 3), 0), "{:?}", data.reading);
        assert_near(&data.matrix.into_entries(), &[0.0, 0.2, 0.4, 0.6, 0.8, 1.0], 1e-15);
        assert!(refusal(bytes, &samples()).contains("Restoration"));
    }
    let flat = encoded(GrayImage::from_pixel(8, 8, [51].into()), ImageFormat::Jpeg);
    assert_near(&parsed(flat, &Request::default()).matrix.into_entries(), &[0.2; 64], 1.0 / 255.0);
}

#[test]
fn colour_and_transparency_are_named() {
    let bytes = encoded(RgbaImage::from_raw(2, 1, vec![255, 0, 0, 255, 51, 51, 51, 9]).unwrap(), ImageFormat::Png);
    let data = parsed(bytes, &Request::default());
    assert_notice(&data, "made grey");
    assert_notice(&data, "transparency");
    assert_near(&data.matrix.into_entries(), &[0.2125, 0.2], 1e-15);
}

#[test]
fn a_header_like_a_picture_s_mark_is_still_a_table_s() {
    assert_eq!(parsed("P2 P3\n1 2\n3 4\n", &Request::default()).matrix.into_entries(), [1.0, 2.0, 3.0, 4.0]);
}

#[test]
fn mutated_pictures_are_read_or_refused() {
    crate::mutations::run(&files(), phibench::fuzz::data);
}

#[test]
fn a_tiff_in_floating_point_is_turned_as_one_of_bytes_is() {
    use tiff::encoder::{TiffEncoder, TiffValue, colortype};

    fn read<C: colortype::ColorType>(samples: &[C::Inner], orientation: u16) -> ((usize, usize), Vec<f64>)
    where
        [C::Inner]: TiffValue,
    {
        let mut bytes = Cursor::new(Vec::new());
        let mut encoder = TiffEncoder::new(&mut bytes).unwrap();
        let mut image = encoder.new_image::<C>(3, 2).unwrap();
        image.encoder().write_tag(tiff::tags::Tag::Orientation, orientation).unwrap();
        image.write_data(samples).unwrap();
        let matrix = parsed(bytes.into_inner(), &Request::default()).matrix;
        (matrix.shape(), matrix.into_entries())
    }
    for orientation in 1..=8 {
        let floating = read::<colortype::Gray64Float>(&[0.0, 0.2, 0.4, 0.6, 0.8, 1.0], orientation);
        assert_eq!(floating, read::<colortype::Gray8>(&[0, 51, 102, 153, 204, 255], orientation), "{orientation}");
    }
}
